package main

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"
)

// A run that ends within the delay shows no progress.
const (
	progressDelay    = 500 * time.Millisecond
	progressInterval = 200 * time.Millisecond
)

// A meter keeps one line of progress on a terminal.
type meter struct {
	terminal io.Writer // nil if there is none
	due      time.Time
	shown    bool
}

func newMeter(w io.Writer, wanted bool) *meter {
	if !wanted || !isTerminal(w) {
		return &meter{}
	}
	return &meter{terminal: w, due: time.Now().Add(progressDelay)}
}

// isTerminal reports whether a stream is a character device other than the null device.
func isTerminal[S any](stream S) bool {
	file, ok := any(stream).(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	if err != nil || info.Mode()&fs.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

func (m *meter) show(format string, n int) {
	if m.terminal != nil && !time.Now().Before(m.due) {
		m.due, m.shown = time.Now().Add(progressInterval), true
		_, _ = fmt.Fprintf(m.terminal, "\r"+format, n) // progress is not worth failing for
	}
}

func (m *meter) clear() {
	if m.shown {
		m.shown = false
		_, _ = fmt.Fprintf(m.terminal, "\r%40s\r", "")
	}
}

// A meteredFile shows how much of a rule file has been read.
type meteredFile struct {
	file  *os.File
	meter *meter
	read  int
}

// Name and Stat tell a parser what to call the file, and whether it is too large to start on.
func (f *meteredFile) Name() string { return f.file.Name() }

func (f *meteredFile) Stat() (fs.FileInfo, error) { return f.file.Stat() }

func (f *meteredFile) Read(p []byte) (int, error) {
	f.meter.show("%d MiB of rules read", f.read>>20)
	n, err := f.file.Read(p)
	f.read += n
	return n, err
}

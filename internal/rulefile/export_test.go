package rulefile

import "testing"

// The limits of a stream after LowerLimits.
const (
	FewNames  = 40
	FewOthers = 35
	FewMarks  = 1000
	FewLines  = 100
)

// LowerLimits lets a test reach the limits of a stream at once. They are 1 MiB of rules that are
// more than a name, and 2 MiB in all.
func LowerLimits(t *testing.T) {
	before := streamLimits
	t.Cleanup(func() { streamLimits = before })
	streamLimits = limits{bytes: 2 << 20, lines: FewLines, names: FewNames, others: FewOthers, otherBytes: 1 << 20, marks: FewMarks}
}

// CountLineAfter counts a line of a file of known size, of which so many bytes have been read.
func CountLineAfter(bytes int, line Line) error {
	q := Quota{used: limits{bytes: bytes}}
	return q.countLine(line)
}

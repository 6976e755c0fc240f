// Speed times urlclassifier beside its peers, and prints the ratios.
//
// Each work and its yardstick run in turns, so that both meet the same machine, and the
// median of the rounds is printed. Set URLCLASSIFIER_CORPUS to run on real URLs.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
)

// A work is one pass over some input. It returns a count, which keeps it from being
// optimized away and shows how much of the input matched.
type work struct {
	operations int
	pass       func() int
}

// A row compares one work with another. Its data is built only when its turn comes.
type row struct {
	name, against string
	limit         float64 // the highest ratio that is good enough; 0 for none
	build         func() (ours, yardstick work)
}

func main() {
	rounds := flag.Int("rounds", 11, "how many times to time each work")
	only := flag.String("only", "", "run the rows whose name holds this text")
	flag.Parse()
	urls, source, err := loadURLs()
	if err != nil {
		log.Fatal(err)
	}
	lists, err := loadTraffic()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d %s; %s, %s/%s, %d CPUs; medians of %d rounds\n\n", len(urls), source,
		runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), *rounds)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	lines := []string{"work\tns\tallocations\tmatched\tratio\tagainst\tlimit\t"}
	for _, r := range rows(urls, lists) {
		if strings.Contains(r.name, *only) {
			lines = append(lines, r.measure(max(1, *rounds)))
		}
	}
	for _, f := range formats {
		if name := "memory, " + f.name; strings.Contains(name, *only) {
			lines = append(lines, fmt.Sprintf("%s\t\t\t\t%.0f\tbytes a rule\t\t", name, f.bytesPerRule(urls)))
		}
	}
	if _, err := fmt.Fprintln(table, strings.Join(lines, "\n")); err != nil {
		log.Fatal(err)
	}
	if err := table.Flush(); err != nil {
		log.Fatal(err)
	}
}

func (r row) measure(rounds int) string {
	ours, yardstick := r.build()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	matched := ours.pass()
	runtime.ReadMemStats(&after)
	var times, ratios []float64
	for range rounds {
		ns := ours.time()
		times, ratios = append(times, ns), append(ratios, ns/yardstick.time())
	}
	ratio, limit := median(ratios), ""
	if r.limit != 0 {
		if limit = fmt.Sprintf("%.2f", r.limit); ratio > r.limit {
			limit += " MISSED"
		}
	}
	n := float64(ours.operations)
	return fmt.Sprintf("%s\t%.0f\t%.2f\t%.0f%%\t%.2f\t%s\t%s\t", r.name, median(times),
		float64(after.Mallocs-before.Mallocs)/n, 100*float64(matched)/n, ratio, r.against, limit)
}

// time returns the nanoseconds of one operation.
func (w work) time() float64 {
	runtime.GC() // so that neither side pays for the other's garbage
	start, passes := time.Now(), 0
	for ; time.Since(start) < 60*time.Millisecond; passes++ {
		w.pass()
	}
	return float64(time.Since(start)) / float64(passes*w.operations)
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

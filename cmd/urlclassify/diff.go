package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/list/proof"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A change is a URL that one list allows and the other does not, or a doubt. It is a line of JSON output.
type change struct {
	Change string `json:"change"` // "gained", "lost" or "undecided"
	URL    string `json:"url"`
	File   string `json:"file"` // which has the entry that causes it
	Line   int    `json:"line"`
	Entry  string `json:"entry"`
	Doubt  string `json:"doubt,omitempty"`
}

// A listFile is an allow list, and the name by which the user gave it.
type listFile struct {
	allowlist.List
	name string
}

func setupDiff(flags *flag.FlagSet) action {
	asJSON := flags.Bool("json", false, "print JSON Lines")
	onlyGained := flags.Bool("gained", false, "look only at what NEW allows and OLD does not")
	return func(c console, names []string) (bool, error) {
		if len(names) != 2 || names[0] == "-" && names[1] == "-" {
			return false, errors.New(`diff takes two files, OLD and NEW, of which one may be "-" for standard input`)
		}
		before, beforeErr := loadList(c, names[0])
		after, afterErr := loadList(c, names[1])
		if err := errors.Join(beforeErr, afterErr); err != nil {
			return false, err
		}
		comparison := proof.Compare(indexOf(before.List), indexOf(after.List))
		gains := comparison.Gains()
		var losses proof.Result
		if !*onlyGained {
			losses = comparison.Losses()
		}
		changes := slices.Concat(describeChanges("gained", gains.Examples, after, before), describeChanges("lost", losses.Examples, before, after))
		doubts := describeDoubts(slices.Concat(gains.Doubts, losses.Doubts), before, after)
		if err := printChanges(c, slices.Concat(changes, doubts), *asJSON); err != nil {
			return false, err
		}
		switch {
		case len(doubts) == 0:
		case len(changes) == 0:
			return false, errors.New("it could not be decided whether the lists differ; check these entries by hand")
		default:
			warn(c.err, "it could not be decided whether the lists differ in more than this")
		}
		return len(changes) == 0, nil
	}
}

func loadList(c console, name string) (listFile, error) {
	list, err := loadOrRead(c, name, allowlist.Parse)
	return listFile{list, name}, err
}

// describeChanges finds the cause of each URL that only one list allows: a deny entry of the
// other, or else an allow entry that the other lacks.
func describeChanges(kind string, urls []string, allowing, other listFile) (changes []change) {
	for _, text := range urls {
		file, e := other, other.Explain(urlvalue.Parse(text))
		if e.Reason != verdict.RuleDenied {
			file, e = allowing, allowing.Explain(urlvalue.Parse(text))
		}
		line, entry, _ := strings.Cut(strings.TrimPrefix(e.Rule, "line "), ": ") // as Explain documents it
		number, _ := strconv.Atoi(line)
		changes = append(changes, change{Change: kind, URL: text, File: file.name, Line: number, Entry: entry})
	}
	return changes
}

func describeDoubts(doubts []proof.Doubt, before, after listFile) (changes []change) {
	for _, d := range doubts {
		file := after
		if d.Entry.Index == indexOf(before.List) {
			file = before
		}
		x, id := d.Entry.Index, d.Entry.ID
		changes = append(changes, change{Change: "undecided", File: file.name, Line: x.Line(id), Entry: x.Text(id), Doubt: d.Sentence})
	}
	return changes
}

// printChanges prints the doubts, which come last, on standard error unless they are JSON.
func printChanges(c console, changes []change, asJSON bool) error {
	out := bufio.NewWriter(c.out)
	signs := map[string]string{"gained": "+", "lost": "-"}
	for _, change := range changes {
		place := fmt.Sprintf("%s, line %d: ", nameOfInput(change.File), change.Line)
		switch {
		case asJSON:
			_ = writeJSON(out, change) // Flush reports it
		case change.Doubt == "":
			_, _ = fmt.Fprintf(out, "%s %s\t%s\n", signs[change.Change], change.URL, printable(place+change.Entry))
		default:
			_ = out.Flush() // the last one reports it again
			warn(c.err, place+change.Doubt)
		}
	}
	return out.Flush()
}

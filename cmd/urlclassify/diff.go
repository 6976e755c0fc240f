package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/list/proof"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A change is a URL that one list allows and the other does not, and a line of JSON output.
type change struct {
	Change string `json:"change"` // "gained" or "lost"
	URL    string `json:"url"`
	File   string `json:"file"` // which has the entry that causes it
	Line   int    `json:"line"`
	Entry  string `json:"entry"`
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
		var diff allowlist.Diff
		if *onlyGained {
			diff.Gained, diff.Undecided = proof.Compare(indexOf(before.List), indexOf(after.List)).Gains()
		} else {
			diff = allowlist.Compare(before.List, after.List)
		}
		changes := slices.Concat(describeChanges("gained", diff.Gained, after, before), describeChanges("lost", diff.Lost, before, after))
		err := printChanges(c.out, changes, *asJSON)
		switch {
		case err != nil || !diff.Undecided:
		case len(changes) == 0:
			err = errors.New("it could not be decided whether the lists differ; write the changed entries with fewer stars, or check them by hand")
		default:
			_, err = fmt.Fprintln(c.err, "urlclassify: it could not be decided whether the lists differ in more than this")
		}
		return len(changes) == 0, err
	}
}

func loadList(c console, name string) (f listFile, err error) {
	if f.name = name; name != "-" {
		f.List, err = load(c, name, allowlist.Parse)
	} else if f.List, err = allowlist.Parse(c.in); err != nil {
		err = &fileError{"standard input", err}
	}
	return f, err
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
		changes = append(changes, change{kind, text, file.name, number, entry})
	}
	return changes
}

func printChanges(w io.Writer, changes []change, asJSON bool) error {
	out := bufio.NewWriter(w)
	signs := map[string]string{"gained": "+", "lost": "-"}
	for _, c := range changes {
		if asJSON {
			_ = writeJSON(out, c) // Flush reports it
			continue
		}
		if c.File == "-" {
			c.File = "standard input"
		}
		_, _ = fmt.Fprintf(out, "%s %s\t%s\n", signs[c.Change], c.URL, printable(fmt.Sprintf("%s, line %d: %s", c.File, c.Line, c.Entry)))
	}
	return out.Flush()
}

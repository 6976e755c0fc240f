package allowlist_test

import (
	"compress/gzip"
	"encoding/json"
	"os"
	"strconv"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A recording is what a release answered for each of some lists and URLs. It holds its own
// inputs, so that the generators of other tests are free to change. Never edit one.
type recording struct {
	URLs  []string // read in Coder mode, with myapp as an app's scheme
	Lists []struct {
		Entries []string
		Answers string // a key of recordedAnswers for each URL
	}
}

var recordedAnswers = [...]verdict.Classification{'M': verdict.Match, 'N': verdict.NotAMatch, 'I': verdict.Invalid}

func readRecording(t *testing.T, name string) (r recording) {
	t.Helper()
	file, err := os.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	if err := json.NewDecoder(unpacked).Decode(&r); err != nil {
		t.Fatal(err)
	}
	if len(r.URLs) == 0 || len(r.Lists) == 0 {
		t.Fatalf("%s has %d URLs and %d lists", name, len(r.URLs), len(r.Lists))
	}
	return r
}

func TestOrdinaryListsDecideAsReleased(t *testing.T) {
	released := readRecording(t, "testdata/d79d47b-answers.json.gz")
	context := urlvalue.Context{Schemes: []*scheme.Scheme{testkit.App}}
	var values []urlvalue.Value
	for _, text := range released.URLs {
		values = append(values, context.Parse(text))
	}
	for n, recorded := range released.Lists {
		t.Run("list "+strconv.Itoa(n), func(t *testing.T) {
			l := allowlist.MustNew(recorded.Entries...)
			for i, v := range values {
				got, want := l.Classify(v), recordedAnswers[recorded.Answers[i]]
				if got != want {
					t.Fatalf("the list %q on %q: got %v; d79d47b answers %v", l, v.Original(), got, want)
				}
			}
		})
	}
}

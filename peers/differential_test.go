package peers

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/url"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	whatwg "github.com/nlnwa/whatwg-url/url"
	"golang.org/x/text/unicode/rangetable"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

const (
	spellings = 200_000

	knownBase       = "https://base.example/dir/page?q"
	placeholderHost = "placeholder.invalid"
)

// A question is a text that an oracle must read as we read a Value.
type question struct {
	Text, Base string
	want       urlvalue.Value
}

func (q question) check(t *testing.T, r testkit.Reading) {
	t.Helper()
	if r.Hostname == placeholderHost && q.want.UsesPlaceholder() {
		r.Hostname = ""
	}
	if problem := r.Disagreement(q.want); problem != "" {
		t.Errorf("%+q (from %+q) on %s: %s", q.Text, q.want.Original(), q.Base, problem)
	}
}

// questions returns what the promise says of a text. The original is promised when nothing
// is tolerated, and the canonical text always, but for a zone, which browsers refuse.
func questions(text string) (originals, canonicals []question) {
	for _, base := range []string{"", knownBase} {
		context := urlvalue.Context{Schemes: []*scheme.Scheme{testkit.App}}
		if base == "" {
			base = "https://" + placeholderHost + "/"
		} else {
			context.Base = urlvalue.Parse(base)
		}
		for _, context.Mode = range []urlvalue.Mode{urlvalue.Coder, urlvalue.Machine, urlvalue.User} {
			v := context.Parse(text)
			if testkit.Accepted(v) && context.Mode != urlvalue.User {
				originals = append(originals, question{text, base, v})
			}
			if v = v.Tolerate(testkit.AllCorners &^ urlvalue.ZoneID); testkit.Accepted(v) && context.Mode != urlvalue.Machine {
				canonicals = append(canonicals, question{v.String(), base, v})
			}
		}
	}
	return originals, canonicals
}

// oddQuestions asks about the seeded spellings. It fails if we accept so few or so many
// that the test would prove little.
func oddQuestions(t *testing.T) (originals, canonicals []question) {
	r, accepted, seen := testkit.Seeded(7), 0, map[string]bool{}
	for len(seen) < spellings {
		text := testkit.Pick(r, testkit.Odd, testkit.Odd, testkit.Odd, testkit.Odd, testkit.OddApp)(r)
		if seen[text] {
			continue
		}
		seen[text] = true
		o, c := questions(text)
		originals, canonicals = append(originals, o...), append(canonicals, c...)
		accepted += min(1, len(o))
	}
	t.Logf("%d spellings, %d accepted, %d readings of originals, %d of canonical texts", spellings, accepted, len(originals), len(canonicals))
	if accepted < spellings/4 || accepted > spellings*3/4 {
		t.Fatalf("%d of %d spellings are accepted", accepted, spellings)
	}
	return originals, canonicals
}

func readWHATWG(q question) testkit.Reading {
	u, err := whatwg.ParseRef(q.Base, q.Text)
	if err != nil {
		return testkit.Reading{Failure: true}
	}
	return testkit.Reading{Protocol: u.Protocol(), Hostname: u.Hostname(), Port: u.Port(), Pathname: u.Pathname()}
}

// whatwg-url departs from the URL Standard on two kinds of host, which Node reads as we do.
// It applies the STD3 rules, and so refuses "_", once a name has punycode. And it hands a
// last label to strconv.ParseInt, which takes a sign after the radix and reports an overflow
// before it sees a letter.
var misreadByWHATWG = regexp.MustCompile(`_.*xn--|xn--.*_|(^|\.)(0x?-[0-9a-f]+|(0x)?-?[0-9a-f]{16}[^.]*)$`)

func checkWHATWG(t *testing.T, questions []question) (skipped int) {
	t.Helper()
	for _, q := range questions {
		if !q.want.Addr().IsValid() && misreadByWHATWG.MatchString(q.want.Host()) {
			skipped++
		} else {
			q.check(t, readWHATWG(q))
		}
	}
	return skipped
}

func TestWHATWGAgrees(t *testing.T) {
	originals, canonicals := oddQuestions(t)
	if skipped := checkWHATWG(t, append(originals, canonicals...)); skipped > 20 {
		t.Errorf("%d readings were left to Node", skipped)
	} else {
		t.Logf("%d readings were left to Node", skipped)
	}
}

func FuzzWHATWGAgrees(f *testing.F) {
	for _, seed := range testkit.Seeds() {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		originals, canonicals := questions(text)
		checkWHATWG(t, append(originals, canonicals...))
	})
}

// ask runs a script that reads a JSON list and writes a list of as many answers.
func ask[Q, A any](t *testing.T, tool, script string, questions []Q) (answers []A) {
	t.Helper()
	input, err := json.Marshal(questions)
	if err != nil {
		t.Fatal(err)
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), testkit.Tool(t, tool), script)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &stderr
	output, err := cmd.Output()
	if err == nil {
		err = json.Unmarshal(output, &answers)
	}
	if err != nil || len(answers) != len(questions) {
		t.Fatalf("%s gave %d answers to %d questions: %v\n%s", tool, len(answers), len(questions), err, &stderr)
	}
	return answers
}

func TestNodeAgrees(t *testing.T) {
	originals, canonicals := oddQuestions(t)
	all := slices.Concat(originals, canonicals)
	for i, r := range ask[question, testkit.Reading](t, "node", "testdata/url.mjs", all) {
		all[i].check(t, r)
	}
}

// whatwg-url shares our IDNA tables, so only Node can check them.
func TestNodeAgreesOnEveryCharacterInAHost(t *testing.T) {
	var all []question
	for r := rune(0x80); r <= unicode.MaxRune; r++ {
		if !unicode.In(r, unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Z, unicode.Cf) {
			continue
		}
		formats := []string{"https://%c.example/", "https://a%cb.example/"}
		// Node 20 knows the direction of characters only up to Unicode 13, and refuses later
		// ones in a right-to-left label.
		if unicode.Is(rangetable.Assigned("13.0.0"), r) {
			formats = append(formats, "https://\u05d0%c\u05d0.example/")
		}
		for _, format := range formats {
			text := fmt.Sprintf(format, r)
			if v := urlvalue.Parse(text); v.Err() == nil {
				all = append(all, question{text, knownBase, v})
			}
		}
	}
	if t.Logf("%d hosts accepted", len(all)); len(all) < 200_000 {
		t.Fatal("too few are accepted")
	}
	for i, r := range ask[question, testkit.Reading](t, "node", "testdata/url.mjs", all) {
		all[i].check(t, r)
	}
}

func TestPythonAgreesOnCanonicalText(t *testing.T) {
	_, canonicals := oddQuestions(t)
	for i, r := range ask[question, testkit.Reading](t, "python3", "testdata/urlsplit.py", canonicals) {
		if q := canonicals[i]; q.want.Scheme() == testkit.App && strings.EqualFold(r.Hostname, q.want.Host()) {
			r.Hostname = q.want.Host() // Python puts every host in lower case
			if q.want.CornerCases()&urlvalue.AmbiguousPath != 0 {
				r.Pathname = strings.TrimPrefix(r.Pathname, "/.") // and resolves no dots
			}
			q.check(t, r)
		} else if !q.want.UsesPlaceholder() {
			q.check(t, r)
		} else if r.Protocol != ":" || r.Hostname != "" || !strings.HasPrefix(q.Text, r.Pathname) {
			t.Errorf("%q: Python reads %+v", q.Text, r)
		}
	}
}

func TestNodeAgreesOnData(t *testing.T) {
	var texts []string
	var wants []urlvalue.Value
	r, seen := testkit.Seeded(8), map[string]bool{}
	for len(seen) < spellings/10 {
		text := testkit.OddData(r)
		if v := urlvalue.Parse(text); !seen[text] && v.Err() == nil {
			texts, wants = append(texts, text, v.String()), append(wants, v, v)
		}
		seen[text] = true
	}
	if t.Logf("%d of %d accepted", len(texts)/2, len(seen)); len(texts) < len(seen)/5 {
		t.Fatal("too few are accepted")
	}
	type answer struct {
		Type    string
		Content []byte
	}
	for i, got := range ask[string, answer](t, "node", "testdata/data.mjs", texts) {
		if content, _ := wants[i].Content(); got.Type != wants[i].MediaType() || !bytes.Equal(got.Content, content) {
			t.Errorf("%q: Node reads %q %q, and we read %q %q", texts[i], got.Type, got.Content, wants[i].MediaType(), content)
		}
	}
}

// The control: the spellings do tell readers apart.
func TestSpellingsFoolNetURL(t *testing.T) {
	r, fooled := testkit.Seeded(7), 0
	for range spellings / 10 {
		text := testkit.Odd(r)
		u, err := url.Parse(text)
		if browser := readWHATWG(question{Text: text, Base: knownBase}); err == nil && u.Host == "" && u.Scheme == "" &&
			!browser.Failure && browser.Hostname != "base.example" {
			fooled++
		}
	}
	if t.Logf("%d spellings are local to net/url and leave the site in a browser", fooled); fooled == 0 {
		t.Error("the spellings are too tame")
	}
}

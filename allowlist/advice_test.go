package allowlist_test

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

var adviceToWrite = regexp.MustCompile(`[wW]rite ("(?:[^"\\]|\\.)*")`)

func advised(t *testing.T, message string) (entries []string) {
	for _, m := range adviceToWrite.FindAllStringSubmatch(message, -1) {
		entry, err := strconv.Unquote(m[1])
		if err != nil {
			t.Fatal(message, err)
		}
		entries = append(entries, entry)
	}
	return entries
}

// checkAdvice holds an advised entry against one that says the least that an allow entry can
// have meant, or all that a deny entry plainly says.
func checkAdvice(t *testing.T, advice, meant string) {
	t.Helper()
	var beside []string
	if strings.HasPrefix(meant, "!") {
		beside = []string{"/**", "http*://**:*"}
	}
	after, err := allowlist.New(append(beside, advice)...)
	d := allowlist.Compare(allowlist.MustNew(append(beside, meant)...), after)
	if err != nil || d.Gained != nil {
		t.Errorf("for %s we advise %s: %v, and it lets in %v", meant, advice, err, d.Gained)
	}
}

func TestAdviceLoadsAndIsNoWider(t *testing.T) {
	meanings := map[string]string{
		".example.com": "*.**.example.com", "!.example.com": "!*.example.com", "http://.example.com:1/a": "http://*.**.example.com:1/a",
		"*": "https://**", "**/a": "https://**/a", "*:8080": "**:8080", "!*": "!**", "jira/a": "https://jira/a", "!jira/a": "!jira:*/a",
		"10.1.2.3/8": "10.1.2.3/32", "!10.1.2.3/8": "!10.0.0.0/8", "!10.1.2.3/255.0.0.0": "!10.0.0.0/8", "0x7f.1:80": "127.0.0.1:80",
		"192.168.*.*": "192.168.*", "!192.168.*.*": "!192.168.0.0/16", "!192.0.2.1.": "!192.0.2.1",
	}
	for written, meant := range meanings {
		t.Run(written, func(t *testing.T) {
			_, err := allowlist.New(written)
			advice := advised(t, fmt.Sprint(err))
			if len(advice) != 1 {
				t.Fatalf("%s: got %v", written, err)
			}
			checkAdvice(t, advice[0], meant)
		})
	}
}

func TestAdviceOnRandomEntriesLoadsAndKeepsItsSense(t *testing.T) {
	r, count := testkit.Seeded(9), 0
	for range 20_000 {
		written := testkit.Pick(r, "", "!") + testkit.Pick(r, damage(r, "!"+strings.TrimPrefix(ordinaryEntry(r), "!")), testkit.Odd(r), "."+ordinaryEntry(r), ordinaryEntry(r))
		l, err := allowlist.New("https://**", written)
		for _, advice := range advised(t, fmt.Sprint(err)) {
			if _, again := allowlist.New(advice); again != nil || strings.HasPrefix(advice, "!") != strings.HasPrefix(written, "!") && !strings.Contains(written, ";") {
				t.Fatalf("%q: %v, and then %v", written, err, again)
			}
			count++
		}
		for _, f := range l.Lint() {
			for _, advice := range advised(t, f.Message) {
				checkAdvice(t, advice, f.Entry)
				count++
			}
		}
	}
	if count < 500 {
		t.Errorf("only %d pieces of advice were tried", count)
	}
}

func TestAdviceInAFindingIsNoWider(t *testing.T) {
	for text := range surprising {
		t.Run(text, func(t *testing.T) {
			l, _ := fromFile(text)
			for _, f := range l.Lint() {
				for _, advice := range advised(t, f.Message) {
					checkAdvice(t, advice, f.Entry)
				}
			}
		})
	}
}

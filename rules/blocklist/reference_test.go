package blocklist_test

import (
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file is a second, plain and slow reading of the table in docs/block-lists.md. It knows
// lines in lower-case ASCII, and leaves paths and ranges to an allow list's deny entry.

const label = `[a-w][a-z0-9]{0,9}`

var (
	name        = `(?:` + label + `\.){1,4}` + label
	hostsLine   = regexp.MustCompile(`^(?:0\.0\.0\.0|127\.0\.0\.1|::)((?: ` + name + `)+)$`)
	domainLine  = regexp.MustCompile(`^(?:\.|\*\.|\*\*\.|https://)?(` + name + `)(/[a-z]+)?$`)
	dnsmasqLine = regexp.MustCompile(`^(?:address|local|server)=/(` + name + `)/(?:#|0\.0\.0\.0)?$`)
	rangeLine   = regexp.MustCompile(`^192\.0\.2\.(?:1|0/24|128/25)$`)
	adblockLine = regexp.MustCompile(`^(@@)?(\|\||\||://|)(\.?[a-w0-9*]{1,9}(?:\.[a-w0-9*]{1,9}){0,3}\.?)(\^|\||)(\$important|\$badfilter|\$important,badfilter|)$`)
)

// A plainRule has the rank 1 if it blocks, 2 if it is an exception, and 2 more if it is important.
type plainRule struct {
	rank   int
	covers func(urlvalue.Value) bool
}

func onHost(expression string) func(urlvalue.Value) bool {
	re := regexp.MustCompile(expression)
	return func(v urlvalue.Value) bool {
		if v.Addr().Is4() { // also if it was written in IPv6
			return re.MatchString(v.Addr().String())
		}
		return re.MatchString(v.Host())
	}
}

func asDenyEntry(entry string) func(urlvalue.Value) bool {
	l := allowlist.MustNew("http*://**:*", "!"+entry)
	return func(v urlvalue.Value) bool { return l.Classify(v) != match }
}

// readPlainly returns the rule of a line, if it knows its shape. That of a $badfilter has no rank.
func readPlainly(line string) (rule plainRule, known bool) {
	if m := hostsLine.FindStringSubmatch(line); m != nil && !strings.Contains(line, "localhost") {
		return plainRule{1, func(v urlvalue.Value) bool { return slices.Contains(strings.Fields(m[1]), v.Host()) }}, true
	}
	if m := domainLine.FindStringSubmatch(line); m != nil {
		return plainRule{1, asDenyEntry("**." + m[1] + m[2])}, true
	}
	if m := dnsmasqLine.FindStringSubmatch(line); m != nil {
		return plainRule{1, asDenyEntry("**." + m[1])}, true
	}
	if rangeLine.MatchString(line) {
		return plainRule{1, asDenyEntry(line)}, true
	}
	m := adblockLine.FindStringSubmatch(line)
	if m == nil || strings.Count(line, "*") > 16 || strings.Trim(line, "*.") == "" || m[4] != "" && strings.HasSuffix(m[3], ".") {
		return rule, false
	}
	if line == m[3] && !strings.Contains(strings.TrimLeft(line, "*."), "*") { // it has no mark of Adblock's
		return rule, false
	}
	start := map[string]string{"||": `(^|\.)`, "|": "^", "://": "^"}[m[2]]
	end := map[string]string{"^": "$", "|": "$"}[m[4]]
	rule = plainRule{1 + len(m[1])/2, onHost(start + strings.ReplaceAll(regexp.QuoteMeta(m[3]), `\*`, ".*") + end)}
	if strings.Contains(m[5], "important") {
		rule.rank += 2
	}
	if strings.Contains(m[5], "badfilter") {
		rule.rank = 0
	}
	return rule, true
}

func reference(lines []string, v urlvalue.Value) verdict.Classification {
	if class := anything.Classify(v); class != match || v.Host() == "" {
		return class
	}
	highest := 0
	for _, line := range lines {
		cancels := line + map[bool]string{true: ",", false: "$"}[strings.Contains(line, "$")] + "badfilter"
		isAdblock := !domainLine.MatchString(line) && !rangeLine.MatchString(line)
		if rule, _ := readPlainly(line); rule.covers(v) && (!isAdblock || !slices.Contains(lines, cancels)) {
			highest = max(highest, rule.rank)
		}
	}
	if highest%2 == 1 {
		return blocked
	}
	return match
}

func someName(r *rand.Rand) string {
	return urltest.Several(r, 2, "a.", "ad.", "ads.", "bad.", "d.") + urltest.Pick(r, "ad", "ads", "bad", "b") + urltest.Pick(r, ".example", ".example", ".ad")
}

func someURL(r *rand.Rand) string {
	return urltest.Pick(r, "https://", "http://") + urltest.Pick(r, someName(r), someName(r), strings.ToUpper(someName(r))+".", "192.0.2.1", "192.0.2.200", "[::ffff:192.0.2.1]") +
		urltest.Pick(r, "", ":8443") + urltest.Pick(r, "", "/ads", "/Ads/1", "/adsx", "/;/ads")
}

func someLines(r *rand.Rand, n int) (lines []string) {
	for len(lines) < n {
		pick := func(choices ...string) string { return urltest.Pick(r, choices...) }
		adblock := pick("", "", "@@") + pick("||", "||", "|", "://", "") +
			pick(someName(r), someName(r), "."+someName(r), strings.Replace(someName(r), pick("a", "d", ".", "example"), "*", 1), "ads.", "*d.b", "192.0.", "2.1", "192.0.2.1") +
			pick("^", "^", "|", "") + pick("", "", "", "$important")
		line := pick(adblock, adblock, adblock, "0.0.0.0 "+someName(r)+pick("", " "+someName(r)), pick("", ".", "*.", "**.", "https://")+someName(r)+pick("", "/ads"),
			pick("address", "local", "server")+"=/"+someName(r)+pick("/", "/#"), pick("192.0.2.1", "192.0.2.128/25"))
		if len(lines) > 0 && r.IntN(6) == 0 {
			line = strings.Replace(urltest.Pick(r, lines...)+"$badfilter", "t$", "t,", 1)
		}
		if _, known := readPlainly(line); known {
			lines = append(lines, line)
		}
	}
	return lines
}

func TestAgainstTheReferenceInAnyOrderAndSplit(t *testing.T) {
	r, answers := urltest.Seeded(1), map[verdict.Classification]int{}
	for range 400 {
		lines := someLines(r, urltest.Pick(r, 2, 6, 40))
		whole := parse(t, strings.Join(lines, "\n"))
		r.Shuffle(len(lines), reflect.Swapper(lines))
		at := r.IntN(len(lines))
		split := parse(t, strings.Join(lines[:at], "\n"), strings.Join(lines[at:], "\n"))
		for range 15 {
			v := urlvalue.Parse(someURL(r))
			want := reference(lines, v)
			answers[want]++
			for _, l := range []*blocklist.List{whole, split} {
				if got := l.Restrict(anything).Classify(v); got != want || l.Skipped() != nil {
					t.Fatalf("%q on %s: got %v, want %v; skipped %v", lines, v, got, want, l.Skipped())
				}
			}
		}
	}
	if answers[match] < 1000 || answers[blocked] < 1000 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

func FuzzAgainstTheReference(f *testing.F) {
	r := urltest.Seeded(2)
	for _, odd := range urltest.Seeds()[:150] {
		f.Add(strings.Join(someLines(r, 5), "\n")+urltest.Pick(r, "", "\n"+odd), urltest.Pick(r, odd, someURL(r), someURL(r)))
	}
	f.Fuzz(func(t *testing.T, file, text string) {
		v := urlvalue.Parse(text)
		if l, err := tryParse(file); err == nil {
			c := l.Restrict(anything)
			got, allowed := c.Classify(v), anything.Classify(v)
			if got != allowed && (got != blocked || allowed != match) || urlclassifier.Explain(c, v).Class != got {
				t.Fatalf("%q on %q: got %v, and %v without it", file, text, got, allowed)
			}
		}
		lines := slices.DeleteFunc(strings.Split(file, "\n"), func(line string) bool { _, known := readPlainly(line); return !known })
		// The reference knows the host only as a web URL has it, and not the IPv4 address within an IPv6 one.
		if v.Scheme() != scheme.HTTPS && v.Scheme() != scheme.HTTP || v.Addr().Is6() || len(lines) > 50 {
			return
		}
		if got, want := parse(t, strings.Join(lines, "\n")).Restrict(anything).Classify(v), reference(lines, v); got != want {
			t.Fatalf("%q on %q: got %v, want %v", lines, text, got, want)
		}
	})
}

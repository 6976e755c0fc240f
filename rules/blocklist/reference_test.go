package blocklist_test

import (
	"io"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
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
	comment     = regexp.MustCompile(`(?:^| )[#;][a-z ]*$`)
	hostsLine   = regexp.MustCompile(`^(?:0\.0\.0\.0|127\.0\.0\.1|::)((?: ` + name + `)+)(?:#[a-z]*)?$`)
	domainLine  = regexp.MustCompile(`^(@@|\.|\*\.|\*\*\.|https://|)(` + name + `)(/[a-z]+)?$`)
	dnsmasqLine = regexp.MustCompile(`^(address|local|server)=/(\*\.|)(` + name + `)/(#|0\.0\.0\.0|)$`)
	addressLine = regexp.MustCompile(`^(@@)?192\.0\.2\.1$`)
	rangeLine   = regexp.MustCompile(`^192\.0\.(?:2\.0/24|2\.128/25|2\.\*|\*)$`)
	adblockLine = regexp.MustCompile(`^(@@)?(\|\||\||://|)(\.?[a-w0-9*]{1,9}(?:\.[a-w0-9*]{1,9}){0,3}\.?)(\^|\||)(\$important|\$badfilter|\$important,badfilter|)$`)
	cutLine     = regexp.MustCompile(`^[^.$]*[^.$^|*]$`)

	// These are skipped in a file of exceptions.
	starredOctets = regexp.MustCompile(`^(@@)?[0-9.*]*\*[0-9.*]*$`)
	markedDomain  = regexp.MustCompile(`^@@(\.|\*\.|\*\*\.)[a-w0-9.]*$`)
)

// A plainFile is lines, and how they are to be read.
type plainFile struct {
	lines                  []string
	exactNames, exceptions bool
	unended                bool // the last line has no line end
}

func (f plainFile) source() io.Reader {
	// Lines that are used come first, so that the file is not refused as mostly skipped.
	text := strings.Repeat("unused.invalid\n", len(f.lines)) + strings.Join(f.lines, "\n")
	if !f.unended {
		text += "\n"
	}
	return blocklist.Source{Reader: strings.NewReader(text), ExactNames: f.exactNames, Exceptions: f.exceptions}
}

func load(t *testing.T, files ...plainFile) *blocklist.List {
	t.Helper()
	var sources []io.Reader
	for _, f := range files {
		sources = append(sources, f.source())
	}
	l, err := blocklist.Parse(sources...)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// A plainRule has the rank 1 if it blocks, 2 if it is an exception, and 2 more if it is important.
// A comment, a skipped line and a $badfilter have no rank.
type plainRule struct {
	rank    int
	covers  func(urlvalue.Value) bool
	adblock string // the rule as Adblock writes it, if a $badfilter can cancel it or it is one
	skipped bool

	// An exception of dnsmasq has the rank 1. It lifts the blocks on a shorter domain than its own, and
	// those on an equally long one that give no answer.
	handsBack, answers bool
	domain             string // with dnsmasq's "*."; "" for a pattern, a path or an address; "." for the very host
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

// readPlainly returns the rule of a line in a file, if it knows its shape.
func readPlainly(written string, f plainFile, endsFile bool) (rule plainRule, known bool) {
	line := comment.ReplaceAllString(written, "")
	if line == "" {
		return rule, true
	}
	rank := 1
	if f.exceptions || strings.HasPrefix(line, "@@") {
		rank = 2
	}
	asException := "@@" + strings.TrimPrefix(line, "@@")
	if m := hostsLine.FindStringSubmatch(line); m != nil && !strings.Contains(line, "localhost") {
		return plainRule{rank: rank, domain: ".", answers: true, covers: func(v urlvalue.Value) bool { return slices.Contains(strings.Fields(m[1]), v.Host()) }}, true
	}
	if m := domainLine.FindStringSubmatch(line); m != nil {
		mark, domain, path := m[1], m[2], m[3]
		isPlainName := path == "" && (mark == "" || mark == "@@")
		rule = plainRule{rank: rank, covers: asDenyEntry("**." + domain + path)}
		if path == "" {
			rule.domain = domain
		}
		switch {
		case rank == 2 && (path != "" || mark == "https://"):
			return plainRule{skipped: true}, true
		case rank == 2 && mark == "*.":
			rule.covers = asDenyEntry("*." + domain)
		case isPlainName && f.exactNames:
			rule.covers = asDenyEntry(domain)
		}
		if rank == 2 && isPlainName {
			rule.adblock = asException
		}
		return rule, true
	}
	if m := dnsmasqLine.FindStringSubmatch(line); m != nil {
		option, star, domain, target := m[1], m[2], m[3], m[4]
		rule = plainRule{rank: rank, covers: asDenyEntry("**." + domain), domain: star + domain, answers: target != ""}
		if option == "server" && target == "#" {
			rule.rank, rule.handsBack, rule.answers = 1, true, false
		}
		if star != "" && (rule.handsBack || f.exceptions) {
			rule.covers = asDenyEntry("*." + domain)
		}
		return rule, true
	}
	if addressLine.MatchString(line) {
		rule = plainRule{rank: rank, covers: asDenyEntry("192.0.2.1")}
		if rank == 2 {
			rule.adblock = asException
		}
		return rule, true
	}
	if rangeLine.MatchString(line) {
		if f.exceptions {
			return plainRule{skipped: true}, true
		}
		return plainRule{rank: 1, covers: asDenyEntry(line)}, true
	}
	rule, known = readAdblock(line, rank)
	if known && f.exceptions && (starredOctets.MatchString(line) || markedDomain.MatchString(line)) {
		return plainRule{skipped: true}, true
	}
	if known && endsFile && written == line && cutLine.MatchString(line) {
		return plainRule{skipped: true}, true
	}
	rule.adblock = line
	if rank == 2 {
		rule.adblock = asException
	}
	return rule, known
}

func readAdblock(line string, rank int) (rule plainRule, known bool) {
	m := adblockLine.FindStringSubmatch(line)
	if m == nil || strings.Count(line, "*") > 16 || strings.Trim(line, "*.") == "" || m[4] != "" && strings.HasSuffix(m[3], ".") {
		return rule, false
	}
	// With no mark of Adblock's, only some shapes are rules of Adblock's.
	if line == m[3] && (!strings.Contains(strings.TrimLeft(line, "*."), "*") || strings.Trim(line, "0123456789.") == "*") {
		return rule, false
	}
	if line == "@@"+m[3] && !strings.Contains(line, "*") && m[3][0] != '.' {
		return rule, false
	}
	start := map[string]string{"||": `(^|\.)`, "|": "^", "://": "^"}[m[2]]
	end := map[string]string{"^": "$", "|": "$"}[m[4]]
	rule = plainRule{rank: rank, covers: onHost(start + strings.ReplaceAll(regexp.QuoteMeta(m[3]), `\*`, ".*") + end)}
	if start != "" && end != "" && !strings.Contains(m[3], "*") {
		rule.domain = m[3]
	}
	if strings.Contains(m[5], "important") {
		rule.rank += 2
	}
	if strings.Contains(m[5], "badfilter") {
		rule.rank = 0
	}
	return rule, true
}

func isKnown(line string) bool {
	_, known := readPlainly(line, plainFile{}, false)
	return known
}

// A reference is the rules of some files that are not cancelled, and how many lines are skipped.
type reference struct {
	rules   []plainRule
	skipped int
}

func newReference(files ...plainFile) (ref reference) {
	var all []plainRule
	for _, f := range files {
		for i, line := range f.lines {
			rule, _ := readPlainly(line, f, f.unended && i == len(f.lines)-1)
			all = append(all, rule)
		}
	}
	for _, rule := range all {
		cancels := rule.adblock + map[bool]string{true: ",", false: "$"}[strings.Contains(rule.adblock, "$")] + "badfilter"
		isCancelled := slices.ContainsFunc(all, func(other plainRule) bool { return other.adblock == cancels })
		if rule.rank > 0 && !isCancelled {
			ref.rules = append(ref.rules, rule)
		}
		if rule.skipped {
			ref.skipped++
		}
	}
	return ref
}

// specificity counts the dot of "*.a.example" and not its star, so it lies between a.example and x.a.example.
func specificity(domain string) int { return len(strings.TrimPrefix(domain, "*")) }

func (ref reference) classify(v urlvalue.Value) verdict.Classification {
	if class := anything.Classify(v); class != match || v.Host() == "" {
		return class
	}
	isHandedBack := func(block plainRule) bool {
		domain := block.domain
		if domain == "." {
			domain = v.Host()
		}
		return slices.ContainsFunc(ref.rules, func(rule plainRule) bool {
			longerBy := specificity(rule.domain) - specificity(domain)
			return rule.handsBack && rule.covers(v) && domain != "" && (longerBy > 0 || longerBy == 0 && !block.answers)
		})
	}
	highest := 0
	for _, rule := range ref.rules {
		if rule.covers(v) && (rule.rank > 1 || !isHandedBack(rule)) {
			highest = max(highest, rule.rank)
		}
	}
	if highest%2 == 1 {
		return blocked
	}
	return match
}

func someName(r *rand.Rand) string {
	return testkit.Several(r, 2, "a.", "ad.", "ads.", "bad.", "d.") + testkit.Pick(r, "ad", "ads", "bad", "b") + testkit.Pick(r, ".example", ".example", ".ad")
}

func someURL(r *rand.Rand) string {
	return testkit.Pick(r, "https://", "http://") + testkit.Pick(r, someName(r), someName(r), strings.ToUpper(someName(r))+".", "192.0.2.1", "192.0.2.200", "192.0.2.ad", someName(r)+".ad", "[::ffff:192.0.2.1]") +
		testkit.Pick(r, "", ":8443") + testkit.Pick(r, "", "/ads", "/Ads/1", "/adsx", "/;/ads")
}

func someLines(r *rand.Rand, n int) (lines []string) {
	for len(lines) < n {
		pick := func(choices ...string) string { return testkit.Pick(r, choices...) }
		adblock := pick("", "", "@@") + pick("||", "||", "|", "://", "") +
			pick(someName(r), someName(r), "."+someName(r), strings.Replace(someName(r), pick("a", "d", ".", "example"), "*", 1), "ads.", "ba", "*d.b", "192.0.", "2.1", "192.0.2.1") +
			pick("^", "^", "|", "") + pick("", "", "", "$important")
		line := pick(adblock, adblock, adblock, "0.0.0.0 "+someName(r)+pick("", " "+someName(r))+pick("", "#ads"),
			pick("", "", "@@", ".", "*.", "**.", "https://")+someName(r)+pick("", "", "/ads"), pick("", "@@")+someName(r),
			pick("address", "local", "server")+"=/"+pick("", "", "*.")+someName(r)+pick("/", "/#"), pick("192.0.2.1", "@@192.0.2.1", "192.0.2.128/25", "192.0.2.*", "; ads"))
		line += pick("", "", "", "", " ; why", " # why")
		if len(lines) > 0 && r.IntN(6) == 0 {
			line = strings.Replace(testkit.Pick(r, lines...)+"$badfilter", "t$", "t,", 1)
		}
		if isKnown(line) {
			lines = append(lines, line)
		}
	}
	return lines
}

func someFile(r *rand.Rand, lines int) plainFile {
	f := plainFile{lines: someLines(r, lines), exactNames: r.IntN(2) == 0}
	if r.IntN(4) == 0 {
		f.lines = append(f.lines, testkit.Pick(r, "||b", "@@||b", "||ad^", "b*d", "||b # why"))
		f.unended = true
	}
	return f
}

// reordered returns the same rules in another order, and in two files.
func reordered(r *rand.Rand, f plainFile) []plainFile {
	f.lines = slices.Clone(f.lines)
	last := len(f.lines) - 1 // which stays last, since it may have no line end
	r.Shuffle(last, reflect.Swapper(f.lines))
	first, at := f, r.IntN(last+1)
	first.lines, first.unended = f.lines[:at], false
	f.lines = f.lines[at:]
	return []plainFile{f, first}
}

func TestAgainstTheReferenceInAnyOrderAndSplit(t *testing.T) {
	r, answers := testkit.Seeded(1), map[verdict.Classification]int{}
	for range 400 {
		blocks, allowed := someFile(r, testkit.Pick(r, 2, 6, 40)), someFile(r, testkit.Pick(r, 1, 3))
		allowed.exceptions = true
		ref := newReference(blocks, allowed)
		whole := load(t, blocks, allowed)
		split := load(t, slices.Concat(reordered(r, allowed), reordered(r, blocks))...)
		for range 15 {
			v := urlvalue.Parse(someURL(r))
			want := ref.classify(v)
			answers[want]++
			for _, l := range []*blocklist.List{whole, split} {
				if got := l.Restrict(anything).Classify(v); got != want || len(l.Skipped()) != ref.skipped {
					t.Fatalf("%+v and %+v on %s: got %v, want %v; skipped %v, want %d", blocks, allowed, v, got, want, l.Skipped(), ref.skipped)
				}
			}
		}
	}
	if answers[match] < 1000 || answers[blocked] < 1000 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

func FuzzAgainstTheReference(f *testing.F) {
	r := testkit.Seeded(2)
	for _, odd := range testkit.Seeds()[:150] {
		blocks := strings.Join(someLines(r, 5), "\n") + testkit.Pick(r, "", "\n"+odd)
		f.Add(blocks, strings.Join(someLines(r, 1), "\n"), r.IntN(2) == 0, testkit.Pick(r, odd, someURL(r), someURL(r)))
	}
	f.Fuzz(func(t *testing.T, blocks, allowed string, exactNames bool, text string) {
		v := urlvalue.Parse(text)
		l, err := blocklist.Parse(
			blocklist.Source{Reader: strings.NewReader(blocks), ExactNames: exactNames},
			blocklist.Source{Reader: strings.NewReader(allowed), ExactNames: exactNames, Exceptions: true})
		if err == nil {
			c := l.Restrict(anything)
			got, without := c.Classify(v), anything.Classify(v)
			if got != without && (got != blocked || without != match) || urlclassifier.Explain(c, v).Class != got {
				t.Fatalf("%q and %q on %q: got %v, and %v without them", blocks, allowed, text, got, without)
			}
		}
		known := func(file string, exceptions bool) plainFile {
			lines := slices.DeleteFunc(strings.Split(file, "\n"), func(line string) bool { return !isKnown(line) })
			return plainFile{lines: lines, exactNames: exactNames, exceptions: exceptions, unended: true}
		}
		files := []plainFile{known(blocks, false), known(allowed, true)}
		// The reference knows the host only as a web URL has it, and not the IPv4 address within an IPv6 one.
		isWeb := v.Scheme() == scheme.HTTPS || v.Scheme() == scheme.HTTP
		if !isWeb || v.Addr().Is6() || len(files[0].lines)+len(files[1].lines) > 50 || strings.HasSuffix(v.Host(), "unused.invalid") {
			return
		}
		if got, want := load(t, files...).Restrict(anything).Classify(v), newReference(files...).classify(v); got != want {
			t.Fatalf("%+v on %q: got %v, want %v", files, text, got, want)
		}
	})
}

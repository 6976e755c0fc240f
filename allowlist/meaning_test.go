package allowlist_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

// This file holds lists as operators type and paste them.

func fromFile(text string) (allowlist.List, error) { return allowlist.Parse(strings.NewReader(text)) }

func TestSemicolonsAndNetmasksGetTheirPlainMeaning(t *testing.T) {
	for text, want := range map[string]string{
		"!10.0.0.0/8;": "!10.0.0.0/8", "!/admin;;": "!/admin", "a.example;!/a;!/b": "a.example, !/a, !/b",
		"!10.0.0.0/8;192.168.0.0/16": "!10.0.0.0/8, 192.168.0.0/16", "!/a;10.0.0.0/255.0.0.0;fd00::/8": "!/a, 10.0.0.0/255.0.0.0, fd00::/8",
		"!/a;http*://a.example;mailto:;myapp:/b": "!/a, http*://a.example, mailto:, myapp:/b",
		"!/a;v=1;w:2":                            "!/a;v=1;w:2", "data:text/plain;charset=utf-8;": "data:text/plain;charset=utf-8",
	} {
		t.Run(text, func(t *testing.T) {
			var set allowlist.List
			errSet := set.Set(text)
			one, errNew := allowlist.New(text)
			file, errParse := fromFile(text)
			if set.String() != want || one.String() != want || file.String() != want {
				t.Errorf("%s: got %q, %q and %q, with %v; want %q", text, set, one, file, errors.Join(errSet, errNew, errParse), want)
			}
		})
	}
	for _, deny := range []string{"!10.0.0.0/8;", "!10.0.0.0/255.0.0.0", "!10.0.0.0/8;192.168.0.0/16"} {
		t.Run(deny+" denies", func(t *testing.T) {
			expect(t, "https://** "+deny, cases{match: {"https://11.0.0.0/"}, notAMatch: {"https://10.1.2.3/", "https://10.0.0.0/"}})
		})
	}
	expect(t, "10.0.0.0/255.255.0.0", cases{match: {"http://10.0.9.9:1/"}, notAMatch: {"http://10.1.0.0/"}})
	expect(t, "https://** !/admin;", cases{notAMatch: {"https://a.example/admin/1"}})
}

func TestWhatNobodyMeantIsAnError(t *testing.T) {
	for entries, want := range map[string]string{
		"!10.0.0.0/8:443 !10.0.0.0/8. !10.0.0.0/8) !10.0.0.0/8/ !10.0.0.0/8/** !10.0.0.0/8;a.example !10.0.0.0/8-10.1.0.0/16 !10.1.2.3/8. ![fd00::]/8:443 !10.0.0.0/255.0.0.0:1 10.0.0.0/8:* !https://10.0.0.0/8.": "follows the range",
		"!10.0.0.0/0.255.255.255 !10.0.0.0/255.0.255.0 !10.0.0.0/255.0.0.256": "not a netmask",
		"!https://10.0.0.0/255.0.0.0":                                         "takes no scheme",
		"!“ads.example.com” !‘a.example’ !«a.example» !•a.example !·a.example !a–b.example !a−b.example !a.example… !a.example、 !►a.example !**.“a.example https://„a.example": "typography",
		"Blocked: deny: DENY: deny:/admin Deny-List: blocked-hosts: blacklist: not-allowed: Except: !Blocked: Blocked":                                                         "does not deny",
		"- -- !-": "bullet", "; ;!a.example": "host", "443 !10": "a number alone", "!192.168/16 010.0.0.1 !10.1": "all four",
	} {
		for entry := range strings.FieldsSeq(entries) {
			t.Run(entry, func(t *testing.T) {
				_, err := allowlist.New("https://**", entry)
				testkit.ErrorHas(t, err, "entry 2: ", want)
				if strings.Contains(fmt.Sprint(err), `write "`) {
					t.Errorf("%s: the meaning is not known, but we advise: %v", entry, err)
				}
			})
		}
	}
	// These are close to the above, and someone means them.
	list("192.0.2.1/1.png 192.0.2.1/2/3 192.0.2.1/2024/report 10.0.0.0:443/8 col·legi.example ab・cd.example a。example i❤.ws blockstack: block://** com.block.app:")
	for _, text := range []string{"* a.example", "a.example\n* b.example\n", "- a.example", "** a.example"} {
		t.Run(text, func(t *testing.T) {
			_, err := fromFile(text)
			testkit.ErrorHas(t, err, "bullet")
			if strings.Contains(fmt.Sprint(err), "https://") {
				t.Errorf("%q: %v", text, err)
			}
		})
	}
}

func TestABlockListGetsOneError(t *testing.T) {
	for line, want := range map[string]string{
		"!127.0.0.1 ads%d.example.com": "hosts file", "! 0.0.0.0\tads%d.example.com": "hosts file", "127.0.0.1 ads%d.example.com": "hosts file",
		"0.0.0.0 ads%d.example.com # why": "hosts file", "!192.0.2.%[1]d a%[1]d.example": "hosts file", ":: ads%d.example": "hosts file",
		"||ads%d.example.com^": "Adblock list", "! Title: %d": "Adblock list", "!||ads%d.example^": "Adblock list", "address=/ads%d.example/#": "dnsmasq list",
	} {
		t.Run(line, func(t *testing.T) {
			var file strings.Builder
			for i := range 200 {
				fmt.Fprintf(&file, line+"\n", i)
			}
			_, fileErr := fromFile("https://**\n" + file.String())
			_, newErr := allowlist.New(strings.Split(strings.ReplaceAll(file.String(), " # why", ""), "\n")...)
			for _, err := range []error{fileErr, newErr, new(allowlist.List).Set(strings.ReplaceAll(file.String(), " # why", ""))} {
				testkit.ErrorHas(t, err, want, "--block-file")
				if strings.Contains(fmt.Sprint(err), "\n") {
					t.Errorf("%s: there is more than one error: %.300v", line, err)
				}
			}
		})
	}
	for _, text := range []string{"127.0.0.1 localhost", "0.0.0.0 localhost a.example", "10.0.0.5 jira.corp\n10.0.0.6 wiki.corp", "!127.0.0.1, a.example"} {
		t.Run(text, func(t *testing.T) {
			if _, err := fromFile(text); err != nil {
				t.Errorf("%q: %v", text, err)
			}
		})
	}
}

// damage returns a deny entry as typing and pasting may leave it.
func damage(r *rand.Rand, entry string) string {
	pick := func(choices ...string) string { return testkit.Pick(r, choices...) }
	body := entry[len("!"):]
	quotes := strings.Fields(pick(`" "`, "' '", "“ ”", "‘ ’", "« »", "„ “", "` `", "( )", "< >", "「 」"))
	switch r.IntN(9) {
	case 0:
		return "!" + quotes[0] + body + quotes[1]
	case 1:
		return pick(quotes[0], "") + entry + quotes[1]
	case 2:
		return entry + pick(";", ";;", " ;", ";!other.example", ";192.168.0.0/16", ";other.example", ";/private", ";https://other.example", "; note")
	case 3:
		bullet := pick("-", "*", "•", "·", "–", "—", "+", "1.", "1)", "►", "✗") + pick("", " ")
		if bullet == "*" || bullet == "1." { // before a name, these make another glob or name
			return bullet + entry
		}
		return pick(bullet+entry, "!"+bullet+body)
	case 4:
		return pick("Blocked:", "deny:", "Deny list:", "BLOCK:", "Excluded:", "not-allowed:", "# Blocked\n") + pick("\n", " ") + body
	case 5:
		at := 1 + r.IntN(len(entry)-1)
		return entry[:at] + pick(" ", "\u00a0", "\t") + entry[at:]
	case 6:
		narrow := pick("!", ".", "/", ":", "*", "-")
		return strings.Replace(entry, narrow, string([]rune(narrow)[0]+0xfee0), 1) + pick("", "，", "；", "、", "。")
	case 7:
		return entry + pick(".", "...", "…", ":", "!", "?")
	}
	return "!" + pick("127.0.0.1 ", "0.0.0.0 ") + body
}

func TestADamagedDenyEntryIsNeverLostInSilence(t *testing.T) {
	denied := [][2]string{
		{"!10.0.0.0/8", "https://10.1.2.3/"}, {"!192.168.0.0/16", "https://192.168.1.1/"}, {"!fd00::/8", "https://[fd12::1]/"}, {"!192.0.2.1", "https://192.0.2.1/"},
		{"!/admin", "https://a.example/admin/1"}, {"!/internal/metrics", "/internal/metrics"}, {"!/**/*.php", "/a/b.php"}, {"!www.example.com/admin", "https://www.example.com/admin/1"},
		{"!ads.example.com", "https://ads.example.com/"}, {"!**.ads.example.com", "https://a.ads.example.com/"}, {"!**.bad-site.co.uk", "https://bad-site.co.uk/"},
		{"!ads.example.com:8443", "https://ads.example.com:8443/"}, {"!http:", "http://a.example/"},
	}
	r, outcomes := testkit.Seeded(8), map[string]int{}
	for range 5000 {
		c := testkit.Pick(r, denied...)
		damaged := damage(r, c[0])
		l, err := fromFile("/**, http*://**:*\n" + damaged + "\n")
		_, refusal := l.Check(c[1])
		// That an allow entry is needless, and may be removed, tells nobody that a deny entry is lost.
		tells := func(f allowlist.Finding) bool { return f.Line > 1 && !strings.HasSuffix(f.Message, "; remove it") }
		switch {
		case err != nil:
			outcomes["error"]++
		case refusal != nil:
			outcomes["denies"]++
		case slices.ContainsFunc(l.Lint(), tells):
			outcomes["finding"]++
		default:
			if outcomes[damaged]++; outcomes[damaged] == 1 {
				t.Errorf("%q allows %s without a word", damaged, c[1])
			}
		}
	}
	if outcomes["error"] < 500 || outcomes["denies"] < 250 || outcomes["finding"] < 250 {
		t.Errorf("the damage is one-sided: %d errors, %d denials, %d findings", outcomes["error"], outcomes["denies"], outcomes["finding"])
	}
}

package urlclassifier_test

import (
	"fmt"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestTheMethodCheckIsTheFunctionAndItsTextMatchesAgain(t *testing.T) {
	matches := 0
	for seed := range uint64(4500) {
		g := generator{testkit.Seeded(seed), 4 + int(seed%8)}
		p := g.policy(2)
		for range 60 {
			text := g.url()
			safe, err := p.Check(text)
			want, wantErr := urlclassifier.Check(p, urlvalue.Parse(text))
			if safe != want || fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Fatalf("seed %d, %q: the method gives %q, %v; the function gives %q, %v", seed, text, safe, err, want, wantErr)
			}
			found, captureErr := urlclassifier.Capture(p, urlvalue.Parse(text))
			if found.String() != want || found.URL().String() != want || fmt.Sprint(captureErr) != fmt.Sprint(wantErr) {
				t.Fatalf("seed %d, %q: Capture gives %q, the URL %q and %v; Check gives %q, %v", seed, text, found, found.URL(), captureErr, want, wantErr)
			}
			if err != nil {
				continue
			}
			matches++
			if again, err := p.Check(safe); again != safe {
				t.Fatalf("seed %d, %q: Check gives %q, and for that it gives %q, %v", seed, text, safe, again, err)
			}
		}
	}
	if matches < 10_000 {
		t.Errorf("only %d matches", matches)
	}
}

func TestARequiredPolicyCannotBeMetInAnotherReading(t *testing.T) {
	inner := web().PathGlobs("/pub/**").EncodedDots(urlclassifier.MatchAsPath).MustBuild()
	outer := web().EncodedDots(urlclassifier.MatchAsDecoded).Require(inner).MustBuild()
	checks(t, outer, "https://example.com/pub/%2e%2e/admin", "")
	checks(t, outer, "https://example.com/pub/a/%2e%2e/b", "https://example.com/pub/b")
}

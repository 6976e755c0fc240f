package allowlist_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestAnAppsHostIsAllowedOnlyAsWritten(t *testing.T) {
	hosts := strings.Fields("10.0.0.1 10.0.0.1. 0xa.1 167772161 [::ffff:a00:1] [64:ff9b::a00:1]")
	for _, allowed := range strings.Fields("10.0.0.1 0xa.1 167772161 [::ffff:a00:1] [64:ff9b::a00:1]") {
		t.Run(allowed, func(t *testing.T) {
			l := allowlist.MustNew("myapp://" + allowed)
			for _, host := range hosts {
				_, err := l.Check("myapp://" + host + "/")
				if got, want := err == nil, host == allowed; got != want {
					t.Errorf("myapp://%s/: allowed is %v, want %v", host, got, want)
				}
				if got, want := l.AllowOrigin("myapp://"+host), host == allowed; got != want {
					t.Errorf("the origin myapp://%s: allowed is %v, want %v", host, got, want)
				}
			}
		})
	}
}

// spellingUses are two IPv4 addresses and two names in many spellings, and a few other hosts.
func spellingUses() (uses []use) {
	for host := range strings.FieldsSeq(`10.0.0.1 10.0.0.1. 0xa.1 167772161 [::ffff:a00:1] [64:ff9b::a00:1]
		10.0.0.2 0xa.2 [::ffff:a00:2] [64:ff9b::a00:2] 11.0.0.1 [::ffff:b00:1] [64:ff9b::b00:1] [::1] [fd00::1]
		a.example A.example. a.example.. b.a.example b;c.a.example z.example`) {
		for _, origin := range []string{"myapp://" + host, "https://" + host} {
			uses = append(uses, use{text: origin + "/"}, use{text: origin, origin: true})
		}
	}
	return uses
}

func TestDroppingAllOfIPv6BesideAnAppsIPv4HostGainsNothing(t *testing.T) {
	before, after := list("myapp://10.0.0.1 !::/0"), list("myapp://10.0.0.1")
	if d := checkProofs(t, before, after, spellingUses()); d.Gained != nil || d.Undecided {
		t.Errorf("got %+v, want a proof that nothing is gained", d)
	}
}

func TestNoProofAboutSpellingsIsFalse(t *testing.T) {
	allows := strings.Fields(`myapp: myapp://** myapp://10.0.0.1 myapp://0xa.1 myapp://167772161 myapp://[::ffff:a00:1]
		myapp://[64:ff9b::a00:1] myapp://a.example myapp://**.a.example
		https://** 10.0.0.1 10.0.0.0/8 [::ffff:a00:1] ::/0 64:ff9b::/96 ::ffff:0:0/96`)
	denies := strings.Fields(`!10.0.0.1 !10.0.0.0/8 !0.0.0.0/0 !::/0 !::/8 !::ffff:0:0/96 !64:ff9b::/96 ![::ffff:a00:1] ![64:ff9b::a00:1]
		!myapp://10.0.0.1 !myapp://0xa.1 !myapp://167772161 !a.example !*.a.example !**.a.example`)
	r, uses, proofs := testkit.Seeded(26), spellingUses(), 0
	const pairs = 400
	for range pairs {
		old := []string{testkit.Pick(r, allows...), testkit.Pick(r, allows...), testkit.Pick(r, denies...), testkit.Pick(r, denies...)}
		gone := r.IntN(len(old))
		edited := slices.Delete(slices.Clone(old), gone, gone+1)
		if d := checkProofs(t, allowlist.MustNew(old...), allowlist.MustNew(edited...), uses); d.Gained == nil && !d.Undecided {
			proofs++
		}
	}
	if proofs < pairs/4 {
		t.Errorf("got %d proofs in %d pairs, which is too few for the test to mean much", proofs, pairs)
	}
}

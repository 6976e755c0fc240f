package allowlist_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
)

// The digest is what this very test computes on release d79d47b.
func TestOrdinaryListsDecideAsReleased(t *testing.T) {
	const released = "16dbf3f16166a95673885a32a2e9ff42b0bc4b09d857dc6575f29ccdf94b25b8"
	r, digest := urltest.Seeded(10), sha256.New()
	for range 300 {
		l := allowlist.MustNew(ordinaryEntries(r, 12)...)
		for _, v := range universeValues() {
			digest.Write([]byte{byte(l.Classify(v))})
		}
	}
	if got := fmt.Sprintf("%x", digest.Sum(nil)); got != released {
		t.Errorf("the answers have the digest %s", got)
	}
}

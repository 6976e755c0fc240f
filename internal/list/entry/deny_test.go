package entry_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/allowlist"
)

// Ranges lists only the addresses that are denied on every path.
func TestADenyEntryOnTheRootHasNoPath(t *testing.T) {
	for path, want := range map[string]int{"/": 1, "/**": 1, "/**/": 1, "/**/**": 1, "/a": 0} {
		t.Run(path, func(t *testing.T) {
			_, denied := allowlist.MustNew("!192.0.2.1" + path).Ranges()
			if len(denied) != want {
				t.Errorf("!192.0.2.1%s: got the denied ranges %v, want %d", path, denied, want)
			}
		})
	}
}

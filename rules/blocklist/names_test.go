package blocklist

import (
	"strings"
	"testing"
)

func TestEachEffectIsKeptOnce(t *testing.T) {
	const file = "a.example\n0.0.0.0 a.example\n||a.example^\n127.0.0.1 a.example\n@@a.example\n|ad*.a.example^\n|AD*.a.example^\nb.example\n"
	l, err := Parse(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	if got := l.names.keyed.Len(); got != 5 || l.Len() != 8 {
		t.Errorf("%q: %d rules are kept of %d, want 5 of 8", file, got, l.Len())
	}
}

func TestTheMapOfRecentFormsIsBounded(t *testing.T) {
	var l formList
	for i := range uint32(2 * maxRecentForms) {
		if place := l.placeOf(form{file: i}); place != i || len(l.recent) > maxRecentForms {
			t.Fatalf("form %d has the place %d, with %d recent forms", i, place, len(l.recent))
		}
	}
}

func TestABlockIsNeverAPlainException(t *testing.T) {
	r := adblockRule{name: "a.example"}
	if key, ok := r.plainException(); ok {
		t.Errorf("%+v is taken for an exception on %q", r, key)
	}
}

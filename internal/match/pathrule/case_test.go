package pathrule

import (
	"strings"
	"testing"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

func TestFoldJoinsWhatAnyServerJoins(t *testing.T) {
	capitals := cases.Upper(language.Und)
	for r := range rune(0x20000) {
		text := string(r)
		for _, other := range []string{strings.ToLower(text), strings.ToUpper(text), capitals.String(text), Fold(text)} {
			if Fold(other) != Fold(text) {
				t.Errorf("%+q folds to %+q, but %+q to %+q", text, Fold(text), other, Fold(other))
			}
		}
	}
	if got := Fold("/ΟΔΟΣ/admın/ſ/Straße/conﬁg/\xfe\xff"); got != "/οδοσ/admin/s/strasse/config/\xfe\xff" {
		t.Errorf("got %q", got)
	}
	if got := Lower("/Admın/ß"); got != "/admın/ß" {
		t.Errorf("got %q", got)
	}
}

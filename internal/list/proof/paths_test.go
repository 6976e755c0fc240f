package proof

import (
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
)

// These are the facts about Unicode on which the argument in paths.go rests.

func TestNFCMakesOnlyThreeASCIICharacters(t *testing.T) {
	var made []string
	for r := rune(utf8.RuneSelf); r <= unicode.MaxRune; r++ {
		if normal := norm.NFC.String(string(r)); strings.ContainsFunc(normal, func(c rune) bool { return c <= unicode.MaxASCII }) {
			made = append(made, normal)
		}
	}
	if !slices.Equal(made, []string{";", "`", "K"}) {
		t.Errorf("got %q", made)
	}
}

func TestNeitherNFCNorFoldingChangesASkeleton(t *testing.T) {
	for r := range rune(0x30000) {
		text := string(r)
		if want := skeleton(text); skeleton(pathrule.Fold(text)) != want || skeleton(norm.NFC.String(text)) != want {
			t.Errorf("%+q", text)
		}
	}
	if got := skeleton("/Café\xff\xfeß"); got != "/cafe\xff\xfess" {
		t.Errorf("got %q", got)
	}
}

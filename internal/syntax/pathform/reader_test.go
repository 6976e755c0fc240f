package pathform_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestReadersGiveTheSameReadingsAsAnyReading(t *testing.T) {
	r := testkit.Seeded(1)
	for range 3000 {
		path := "/" + testkit.Several(r, 8, "/", "a", "b", ";", "%2F", "%5C")
		want, got := map[string]bool{}, map[string]bool{}
		pathform.AnyReading(path, func(reading string) bool { want[strings.ReplaceAll(reading, pathform.Slash, "|")] = true; return false })
		for reading := range pathform.Readings {
			reader, text := pathform.Reader{Reading: reading}, ""
			for _, c := range strings.NewReplacer("%2F", "|", "%5C", `\`).Replace(path) {
				if c == '|' {
					c = pathform.SlashRune
				}
				var kept bool
				if reader, c, kept = reader.Read(c); kept {
					text += strings.Replace(string(c), "\ufffd", "|", 1)
				}
			}
			got[text] = true
		}
		if !maps.Equal(got, want) {
			t.Fatalf("%s: the readers give %v, and AnyReading %v", path, got, want)
		}
	}
}

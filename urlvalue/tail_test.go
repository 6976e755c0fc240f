package urlvalue

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// The automaton must find a stray "%" and "%00" exactly where percent.Check does. If it missed one,
// the URL would go unchecked. Six bytes fill a block of four, and leave some for the loop after it.
func TestTheAutomatonFindsTheOddEscapes(t *testing.T) {
	var try func(part string)
	try = func(part string) {
		corners := percent.Check(part)
		want := corners.Has(fault.BadEscape) || corners.Has(fault.NUL)
		got := tailClasses(part).has(escape)
		if got != want {
			t.Fatalf("%q: got %v for an odd escape, want %v", part, got, want)
		}
		if len(part) < 6 {
			for _, c := range "%0aFg" {
				try(part + string(c))
			}
		}
	}
	try("")
}

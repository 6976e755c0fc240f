package fault_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
)

func TestFirst(t *testing.T) {
	for _, c := range []struct {
		name string
		set  fault.Corners
		want fault.Fault
	}{
		{"the empty set", 0, fault.None},
		{"the lowest bit", fault.NUL.Corner() | fault.EncodedDots.Corner(), fault.NUL},
		{"a climb", fault.RootParent.Corner(), fault.RootParent},
		{"a climb by encoded dots", fault.RootParent.Corner() | fault.EncodedDots.Corner(), fault.EncodedDots},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := c.set.First()
			if got != c.want {
				t.Errorf("%b: got %q, want %q", c.set, got.Code(), c.want.Code())
			}
		})
	}
}

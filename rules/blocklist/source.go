package blocklist

import (
	"cmp"
	"io"
	"reflect"
	"strconv"
)

// A Source is a file and how to read it. [Parse] takes a Source or a *Source as it takes any reader.
// Hand it to Parse itself: inside another reader, such as a bufio.Reader, its fields are not seen.
type Source struct {
	io.Reader

	// Name names the file in a Rule and in findings. If it is empty, the file is named as the Reader would be.
	Name string

	// ExactNames makes a plain "a.example" that host alone, as in Pi-hole and AdGuard Home.
	// Other lines are not affected. An allow list for Pi-hole needs Exceptions too.
	ExactNames bool

	// Exceptions makes each rule of the file unblock hosts, as if "@@" were written before it. Pi-hole
	// calls such a file an allow list. An exception covers only hosts, so a line with a path, a port or
	// a range is skipped.
	Exceptions bool
}

// sourceOf returns an argument of Parse as a Source that has a name, and whose Reader is no Source.
func sourceOf(r io.Reader, place int) Source {
	var outer Source
	switch r := r.(type) {
	case Source:
		outer = r
	case *Source:
		if r != nil {
			outer = *r
		}
	default:
		return Source{Reader: r, Name: nameOf(r, place)}
	}
	inner := sourceOf(outer.Reader, place)
	return Source{
		Reader:     inner.Reader,
		Name:       cmp.Or(outer.Name, inner.Name),
		ExactNames: outer.ExactNames || inner.ExactNames,
		Exceptions: outer.Exceptions || inner.Exceptions,
	}
}

func nameOf(r io.Reader, place int) string {
	named, hasName := r.(interface{ Name() string })
	if hasName && !isNilPointer(r) && named.Name() != "" {
		return named.Name()
	}
	return "file " + strconv.Itoa(place+1)
}

// isNilPointer is true of the *os.File that a failed os.Open returns, whose Name would panic.
func isNilPointer(r io.Reader) bool {
	v := reflect.ValueOf(r)
	return v.Kind() == reflect.Pointer && v.IsNil()
}

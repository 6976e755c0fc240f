package parsed

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// WrittenPath returns the path or the content, which may be empty.
func (u *URL) WrittenPath() string { return u.Text[u.PathStart:u.PathEnd] }

// Path returns the path, still escaped.
func (u *URL) Path() string {
	switch {
	case u.Is(Opaque):
		return ""
	case u.PathEnd == u.PathStart && u.emptyPathIsRoot():
		return "/"
	}
	return u.WrittenPath()
}

// emptyPathIsRoot is true of the schemes in which browsers give "scheme://host" the path "/".
func (u *URL) emptyPathIsRoot() bool { return u.Is(Web) || u.Scheme == scheme.File }

// RootedPath returns the path with a leading slash, which only the path of a
// custom scheme can lack.
func (u *URL) RootedPath() string {
	path := u.WrittenPath()
	if path == "" || path[0] != '/' {
		return "/" + path
	}
	return path
}

// DecodedPath returns the path as rules compare it.
func (u *URL) DecodedPath() string {
	if u.Is(NonPlainPath) {
		return pathform.Decode(u.RootedPath())
	}
	return u.RootedPath()
}

// EachServedPath reports whether allowed is true of the decoded path, and of what
// http.Redirect makes of it: that merges the slashes of a reference with no host.
func (u *URL) EachServedPath(allowed func(decoded string) bool) bool {
	path := u.DecodedPath()
	if !allowed(path) {
		return false
	}
	if !u.Is(NonPlainPath) { // Fast path: a plain path has no "//".
		return true
	}
	mayBeMerged := u.Is(Placeholder) && strings.Contains(path, "//")
	return !mayBeMerged || allowed(pathform.MergeSlashes(path))
}

// PathStartInAnyReading returns a start that the path has however it is read, decoded or not. A rule
// that differs from it needs no reading tried.
func (u *URL) PathStartInAnyReading() string {
	path := u.RootedPath()
	if u.mayHideDots() {
		return "/" // a lenient server may find a ".." that removes any segment
	}
	for i := 1; i < len(path); i++ {
		isSecondSlash := path[i] == '/' && path[i-1] == '/'
		if path[i] == '%' || path[i] == ';' || isSecondSlash {
			return path[:i-1] // NFC may join an escaped mark to the letter before it
		}
	}
	return path
}

// mayHideDots reports whether the path has a segment such as "..%2F" or "..;".
func (u *URL) mayHideDots() bool {
	if u.Corners.Has(fault.EncodedDots) {
		return true
	}
	if !u.Is(Inherited) { // Fast path: the parser has searched the whole path.
		return false
	}
	// A segment that came from the base is no corner case of u.
	return pathform.HidesDots(u.RootedPath())
}

// AnyPathReading reports whether found is true of the decoded path, or of any way
// in which a lenient server reads it.
func (u *URL) AnyPathReading(found func(decoded string) bool) bool {
	if u.Is(NonPlainPath) {
		return pathform.AnyReading(u.RootedPath(), found)
	}
	return found(u.RootedPath())
}

package pathform

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// leniencies are the liberties that servers take with a decoded path, in the
// order in which they take them. Parameters stand twice because some servers
// drop them before they decode a separator, and some after.
var leniencies = [...]func(string) string{
	dropParameters,
	func(path string) string { return strings.ReplaceAll(path, Slash, "/") },
	func(path string) string { return strings.ReplaceAll(path, `\`, "/") },
	dropParameters,
	MergeSlashes,
	func(path string) string { path, _ = RemoveDots(path, PlainDots); return path },
}

// AnyReading reports whether found is true of the decoded form of an escaped
// path, or of any way in which a lenient server reads it. A server may take any
// of the liberties and leave the others, so each combination that changes the
// path is tried: "/a;v=1%2Fb" gives "/a;v=1/b", "/a/b" and "/a" as well.
func AnyReading(path string, found func(decoded string) bool) bool {
	decoded := percent.DecodeFunc(path, DecodeByte)
	normal := nfc(decoded)
	// Few servers normalize, and NFC can join a mark to the last letter of a rule.
	return anyReading(normal, 0, found) || normal != decoded && anyReading(decoded, 0, found)
}

func anyReading(path string, from int, found func(string) bool) bool {
	if found(path) {
		return true
	}
	repeated := "" // what the first dropParameters made of this very path
	for i := from; i < len(leniencies); i++ {
		next := leniencies[i](path)
		if next != path && next != repeated && anyReading(next, i+1, found) {
			return true
		}
		if i == 0 {
			repeated = next
		}
	}
	return false
}

func dropParameters(path string) string {
	if !strings.Contains(path, ";") {
		return path
	}
	var b strings.Builder
	b.Grow(len(path))
	for segment := range strings.SplitAfterSeq(path, "/") {
		name, parameters, _ := strings.Cut(segment, ";")
		b.WriteString(name)
		if strings.HasSuffix(parameters, "/") {
			b.WriteByte('/')
		}
	}
	return b.String()
}

// MergeSlashes makes one slash of each run of them.
func MergeSlashes(path string) string {
	if !strings.Contains(path, "//") {
		return path
	}
	var b strings.Builder
	b.Grow(len(path))
	for i := range len(path) {
		if path[i] != '/' || i == 0 || path[i-1] != '/' {
			b.WriteByte(path[i])
		}
	}
	return b.String()
}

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
	decodeSlashes,
	turnBackslashes,
	dropParameters,
	MergeSlashes,
	removePlainDots,
}

// AnyReading reports whether found is true of the decoded form of an escaped
// path, or of any way in which a lenient server reads it. A server may take any
// of the liberties and leave the others, so each combination that changes the
// path is tried: "/a;v=1%2Fb" gives "/a;v=1/b", "/a/b" and "/a" as well.
func AnyReading(path string, found func(decoded string) bool) bool {
	decoded := percent.DecodeFunc(path, DecodeByte)
	normal := nfc(decoded)
	if anyReading(normal, 0, found) {
		return true
	}
	// Few servers normalize, and NFC can join a mark to the last letter of a rule.
	return normal != decoded && anyReading(decoded, 0, found)
}

// anyReading tries path, and what each combination of leniencies[from:] makes of it.
func anyReading(path string, from int, found func(string) bool) bool {
	if found(path) {
		return true
	}
	withoutParameters := "" // what the first dropParameters made of path; the second would only repeat it
	for i := from; i < len(leniencies); i++ {
		next := leniencies[i](path)
		isNew := next != path && next != withoutParameters
		if isNew && anyReading(next, i+1, found) {
			return true
		}
		if i == 0 {
			withoutParameters = next
		}
	}
	return false
}

func decodeSlashes(path string) string { return strings.ReplaceAll(path, Slash, "/") }

func turnBackslashes(path string) string { return strings.ReplaceAll(path, `\`, "/") }

func removePlainDots(path string) string {
	resolved, _ := RemoveDots(path, PlainDots)
	return resolved
}

// dropParameters cuts each segment at its first ";", as Tomcat and other servlet containers do.
func dropParameters(path string) string {
	if !strings.Contains(path, ";") { // Fast path: the copy would be the same.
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
	if !strings.Contains(path, "//") { // Fast path: the copy would be the same.
		return path
	}
	var b strings.Builder
	b.Grow(len(path))
	for i := range len(path) {
		repeatsSlash := path[i] == '/' && i > 0 && path[i-1] == '/'
		if !repeatsSlash {
			b.WriteByte(path[i])
		}
	}
	return b.String()
}

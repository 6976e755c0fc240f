package star

import (
	"slices"
	"strings"
)

// AnySegments is "**" in a list of segment patterns: any number of segments, or none.
// No pattern of one segment holds a slash.
const AnySegments = "/"

// MatchSegments reports whether a list of patterns matches the segments of a path, or the
// labels of a host. Match tests one pattern on one segment, but a lone star takes any segment.
//
// On a mismatch only the latest "**" takes one more segment, since it can take whatever
// an earlier one could.
func MatchSegments(patterns []string, text string, separator byte, match func(pattern, segment string) bool) bool {
	segmentAt := func(start int) string {
		n := strings.IndexByte(text[start:], separator)
		if n >= 0 {
			return text[start : start+n]
		}
		return text[start:]
	}
	end := len(text) + 1 // where a segment after the last would start
	at := 0              // where the next segment starts
	var retry []string   // the patterns after the latest "**"
	retryAt := end       // where the segments that it has taken end; end if it can take no more
	for at < end || len(patterns) > 0 {
		if len(patterns) > 0 && patterns[0] == AnySegments {
			patterns = patterns[1:]
			// Fast path: a final "**" takes all the rest, and need not do so one segment at a time.
			if len(patterns) == 0 {
				return true
			}
			retry, retryAt = patterns, at
			continue
		}
		if at < end && len(patterns) > 0 {
			segment := segmentAt(at)
			if patterns[0] == Any || match(patterns[0], segment) {
				patterns = patterns[1:]
				at += len(segment) + 1
				continue
			}
		}
		if retryAt == end {
			return false
		}
		retryAt += len(segmentAt(retryAt)) + 1
		patterns, at = retry, retryAt
	}
	return true
}

// Outline joins a list of patterns, each after a separator, into one that a [Set] can hold.
// It matches all that the list does, and more, because its stars cross separators.
func Outline(patterns []string, separator string) string {
	var b strings.Builder
	next := separator
	for i, pattern := range patterns {
		switch {
		case pattern != AnySegments:
			b.WriteString(next)
			b.WriteString(pattern)
			next = separator
		case slices.ContainsFunc(patterns[i:], func(later string) bool { return later != AnySegments }):
			b.WriteString(next)
			b.WriteString(Any)
			next = ""
		default: // a final "**" may take nothing, not even a separator
			b.WriteString(Any)
		}
	}
	return Join([]string{b.String()})
}

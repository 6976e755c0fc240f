package guard

import (
	"net/http"
	"slices"
	"strings"
)

// A handler may write to the map of headers directly, under a key in any letter case or with
// spaces around it. The methods of http.Header miss such a key, but the server may send it.

func namesHeader(key, name string) bool { return strings.EqualFold(strings.TrimSpace(key), name) }

func hasLocationOrRefresh(h http.Header) bool {
	for key := range h {
		// Fast path: most keys are canonical, and start with another capital than these two.
		if startsWithCapital(key) && key[0] != 'L' && key[0] != 'R' {
			continue
		}
		if namesHeader(key, "Location") || namesHeader(key, "Refresh") {
			return true
		}
	}
	return false
}

func startsWithCapital(key string) bool { return key != "" && 'A' <= key[0] && key[0] <= 'Z' }

// takeHeader removes a header and returns its values, in the order in which a server sends them.
func takeHeader(h http.Header, name string) (values []string) {
	var keys []string
	for key := range h {
		if namesHeader(key, name) {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	for _, key := range keys {
		values = append(values, h[key]...)
		delete(h, key)
	}
	return values
}

// isChecked reports whether a header is absent, or has just the value that was checked. Checked
// is "" if none has been.
func isChecked(h http.Header, name, checked string) bool {
	for key, values := range h {
		if !namesHeader(key, name) {
			continue
		}
		isAsLeft := checked != "" && key == name && slices.Equal(values, []string{checked})
		if !isAsLeft {
			return false
		}
	}
	return true
}

package testkit

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// A Reading is what another parser makes of a text, in the terms of a browser's URL object.
type Reading struct {
	Failure                            bool
	Protocol, Hostname, Port, Pathname string
}

// Accepted reports whether some policy can match v.
func Accepted(v urlvalue.Value) bool { return v.Err() == nil && v.Scheme() != scheme.Unknown }

// IsWeb reports whether v has one of the schemes whose host, port and path are promised.
func IsWeb(v urlvalue.Value) bool { return v.Scheme().DefaultPort() != 0 }

// Browsers leave these raw in a path, where the canonical text escapes them.
var pathEscaper = strings.NewReplacer("[", "%5B", "]", "%5D", "^", "%5E", "|", "%7C")

// Disagreement says how a reading differs from an accepted v, or returns "".
func (r Reading) Disagreement(v urlvalue.Value) string {
	if r.Failure {
		return "it refuses the URL"
	}
	ours, theirs := v.Scheme().Name()+":", r.Protocol
	if IsWeb(v) {
		port := r.Port
		if port == "" {
			port = strconv.Itoa(v.Scheme().DefaultPort())
		}
		host := strings.TrimSuffix(strings.Trim(r.Hostname, "[]"), ".")
		ours += fmt.Sprintf(" %s %d %s", v.Host(), v.Port(), v.Path())
		theirs += fmt.Sprintf(" %s %s %s", host, port, pathEscaper.Replace(r.Pathname))
	}
	if v.Scheme() == App { // browsers escape less in its path than we do
		ours += fmt.Sprintf(" %s %d %s", v.Host(), v.Port(), percent.Decode(v.Path()))
		theirs += fmt.Sprintf(" %s %s %s", strings.Trim(r.Hostname, "[]"), cmp.Or(r.Port, "0"), percent.Decode(r.Pathname))
	}
	if ours != theirs {
		return fmt.Sprintf("it reads %q, and we read %q", theirs, ours)
	}
	return ""
}

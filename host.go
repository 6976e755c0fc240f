package urlclassifier

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// CheckHost checks a host that has no URL around it: a Host header, a dial address, a TLS server
// name, or the domain of an e-mail address. Do not write Check("https://" + host) for these,
// because "example.com#.other.test" would then pass as example.com.
//
// The text must be "host" or "host:port", with an IPv6 address in brackets. Any other text is INVALID,
// such as the empty string, or text with white space or one of % / \ ? # @. The host matches if c
// matches "https://HOSTPORT/" or "http://HOSTPORT/". So an allow list with the entry "example.com"
// matches "example.com:443", but not "example.com:8443". That entry allows only https, so it does not
// match "example.com:80" either.
//
// On a match, CheckHost returns the canonical host, with the port if the text had one. Use that result,
// and never the original. A trailing dot stays, so remove it before you look the host up in a map. If
// the host does not match, CheckHost returns "" and an [*Error].
func CheckHost(c Classifier, hostport string) (string, error) {
	// Letters, digits and dots are most of a host, and neither start a port nor are foreign.
	plainLength, _ := hostname.Scan(hostport)
	rest := hostport[plainLength:]
	_, port := hostname.SplitPort(rest)
	// A policy may tolerate some of these in a URL, but they are never part of a host.
	if strings.ContainsFunc(rest, isForeignToHost) {
		return "", malformedHost(hostport, fault.BadHostCharacter)
	}
	if port == ":" {
		return "", malformedHost(hostport, fault.BadPort)
	}
	if hostport == port {
		return "", malformedHost(hostport, fault.EmptyLabel)
	}

	v := urlvalue.Parse("https://" + hostport + "/")
	u := inspect.Open(&v)
	answer := decideHost(node.Of(c), &v, hostport)
	if answer.Class != Match {
		u.Original = hostport // for the message
		return "", &Error{Explanation: answer, url: v, hostOnly: true}
	}
	if port == "" {
		return u.HostText(), nil
	}
	return u.HostText() + ":" + strconv.Itoa(int(u.Port)), nil
}

// decideHost asks about the https URL of a host, and then about its http URL.
func decideHost(n node.Node, httpsURL *urlvalue.Value, hostport string) Explanation {
	ask := node.Ask{Detail: node.Refusals}
	https, httpsCause := n.Evaluate(httpsURL, ask)
	// Fast path: the http URL cannot change a match.
	if https.Class == Match {
		return inspect.Matched()
	}
	httpURL := urlvalue.Parse("http://" + hostport + "/")
	http, httpCause := n.Evaluate(&httpURL, ask)
	if http.Class == Match {
		return inspect.Matched()
	}
	// A classifier that refuses the scheme https has more to say of the http URL.
	refusesHTTPS := https.FirstReason == verdict.SchemeNotAllowed
	laterMemberTakesHTTPS := httpsCause.Reason != verdict.SchemeNotAllowed
	httpsGotFurther := laterMemberTakesHTTPS && http.Class == NotAMatch && https.Part > http.Part
	if refusesHTTPS && !httpsGotFurther {
		return node.Explain(http, httpCause)
	}
	return node.Explain(https, httpsCause)
}

// isForeignToHost reports whether the parser of a URL would end the host at r, decode r, or drop r.
func isForeignToHost(r rune) bool {
	return strings.ContainsRune(`%/\?#@`, r) || unicode.IsControl(r)
}

// malformedHost returns the error for text that was refused before it was parsed.
func malformedHost(text string, f fault.Fault) *Error {
	var v urlvalue.Value
	u := inspect.Open(&v)
	*u = parsed.URL{Original: text, Malformed: f}
	return &Error{Explanation: inspect.Faulty(u), url: v, hostOnly: true}
}

package verdict

import "github.com/urlclassifier/urlclassifier/internal/syntax/fault"

// A Reason is a stable code for why a URL does not match. Later releases may add codes.
type Reason string

// The corner cases, which make a URL INVALID unless they are tolerated.
const (
	NUL              Reason = "nul"
	ControlCharacter Reason = "control-character"
	EncodedNewline   Reason = "encoded-newline"
	Backslash        Reason = "backslash"
	RootParent       Reason = "root-parent"
	EncodedDots      Reason = "encoded-dots"
	AmbiguousPath    Reason = "ambiguous-path"
	AmbiguousIPv4    Reason = "ambiguous-ipv4"
	MappedHost       Reason = "mapped-host"
	IDNADeviation    Reason = "idna-deviation"
	ZoneID           Reason = "zone-id"
	BadEscape        Reason = "bad-escape"
	NonUTF8Escape    Reason = "non-utf8-escape"
	Semicolon        Reason = "semicolon"
)

// The ways to be malformed, which always make a URL INVALID.
const (
	NoURL               Reason = "no-url"
	BadMode             Reason = "bad-mode"
	BadBase             Reason = "bad-base"
	TooLong             Reason = "too-long"
	InvalidUTF8         Reason = "invalid-utf8"
	BadCharacter        Reason = "bad-character"
	BadScheme           Reason = "bad-scheme"
	MissingHost         Reason = "missing-host"
	UnexpectedAuthority Reason = "unexpected-authority"
	Password            Reason = "password"
	MultipleAt          Reason = "multiple-at"
	EmptyLabel          Reason = "empty-label"
	HostTooLong         Reason = "host-too-long"
	BadIDNA             Reason = "bad-idna"
	BadHostCharacter    Reason = "bad-host-character"
	BadIPv4             Reason = "bad-ipv4"
	BadIPv6             Reason = "bad-ipv6"
	IPvFuture           Reason = "ipvfuture"
	BadPort             Reason = "bad-port"
	BadFile             Reason = "bad-file"
	BadBlob             Reason = "bad-blob"
	MissingComma        Reason = "missing-comma"
	BadBase64           Reason = "bad-base64"
	BadMediaType        Reason = "bad-media-type"
)

// The other reasons for INVALID.
const (
	Username         Reason = "username"
	NestedURLInvalid Reason = "nested-url-invalid"
	NoClassifier     Reason = "no-classifier"
	CustomInvalid    Reason = "custom-invalid"
	UnsafeCapture    Reason = "unsafe-capture"
)

// The reasons for NOT_A_MATCH.
const (
	SchemeNotAllowed     Reason = "scheme-not-allowed"
	UsernameNotAllowed   Reason = "username-not-allowed"
	HostNotAllowed       Reason = "host-not-allowed"
	HostDenied           Reason = "host-denied"
	HostNotPublic        Reason = "host-not-public"
	PortNotAllowed       Reason = "port-not-allowed"
	PathNotAllowed       Reason = "path-not-allowed"
	PathDenied           Reason = "path-denied"
	QueryNotAllowed      Reason = "query-not-allowed"
	QueryKeyNotAllowed   Reason = "query-key-not-allowed"
	QueryKeyMissing      Reason = "query-key-missing"
	QueryKeyRepeated     Reason = "query-key-repeated"
	QueryValueNotAllowed Reason = "query-value-not-allowed"
	QueryDenied          Reason = "query-denied"
	FragmentNotAllowed   Reason = "fragment-not-allowed"
	FragmentDenied       Reason = "fragment-denied"
	MediaTypeNotAllowed  Reason = "media-type-not-allowed"
	ContentTooLarge      Reason = "content-too-large"
	ContentNotAllowed    Reason = "content-not-allowed"
	CustomNotAllowed     Reason = "custom-not-allowed"
	RelativeURL          Reason = "relative-url"
	NoRuleMatches        Reason = "no-rule-matches"
	RuleDenied           Reason = "rule-denied"
	LengthNotAllowed     Reason = "length-not-allowed"
)

var sentences = map[Reason]string{
	Username:             "the URL contains a user name, which this policy does not allow",
	NestedURLInvalid:     "a URL in the query or the fragment is invalid, or is nested more than 8 deep",
	NoClassifier:         "the classifier is nil or was not built",
	CustomInvalid:        "a custom classifier reports that the URL is invalid",
	UnsafeCapture:        "text captured from the URL would change the host or the structure of the redirect's target",
	SchemeNotAllowed:     "the scheme is not allowed",
	UsernameNotAllowed:   "the user name is not allowed",
	HostNotAllowed:       "the host is not one of the allowed hosts",
	HostDenied:           "a rule denies the host",
	HostNotPublic:        "the host is not a public name or address",
	PortNotAllowed:       "the port is not allowed",
	PathNotAllowed:       "the path is not one of the allowed paths",
	PathDenied:           "a rule denies the path",
	QueryNotAllowed:      "no query rule allows the query",
	QueryKeyNotAllowed:   "the query has a key that is not allowed",
	QueryKeyMissing:      "the query lacks a key that it must have",
	QueryKeyRepeated:     "the query repeats a key that may appear only once",
	QueryValueNotAllowed: "a value in the query is not allowed",
	QueryDenied:          "a rule denies the query",
	FragmentNotAllowed:   "the fragment is not allowed",
	FragmentDenied:       "a rule denies the fragment",
	MediaTypeNotAllowed:  "the media type is not allowed",
	ContentTooLarge:      "the content is larger than the limit",
	ContentNotAllowed:    "the content is not allowed",
	CustomNotAllowed:     "a custom classifier does not match the URL",
	RelativeURL:          "the URL is relative, in a form that the rules do not allow",
	NoRuleMatches:        "no rule matches the URL",
	RuleDenied:           "a rule denies or blocks the URL",
	LengthNotAllowed:     "the URL is longer than the rules allow",
}

// Sentence describes the reason for people. For a code of a custom classifier it
// returns the code.
func (r Reason) Sentence() string {
	f := fault.ByCode(string(r))
	if f != fault.None {
		return f.Sentence()
	}
	if sentence, ok := sentences[r]; ok {
		return sentence
	}
	return string(r)
}

package urlclassifier

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file chooses one of the sentences in usersentences.go.

// UserMessage returns one English sentence for the person who typed the URL. The sentence says what to
// change, in plain words. It quotes no rule and no part of the URL. Later releases may change the
// wording, so let programs test the Reason.
//
// For the empty text, the sentence asks for an address. For text such as "example.com" or
// "example.com:8080", it says to start with https:// if the rules allow that scheme. It never says so
// after [CheckHost], or if only a classifier of your own, such as a [Func], could allow the scheme. To
// find that out, the library would have to call your code with a URL that nobody gave it.
//
// A nil *Error, and a reason code of your own, get a general sentence.
func (e *Error) UserMessage() string {
	if e == nil {
		return sayNotAccepted
	}
	u := inspect.Open(&e.url)
	switch {
	case u.Fault() == fault.NoURL: // a caller has built the Error, or has checked the zero Value
		return userSentence(e.Reason)
	case isOurMistake(e.Reason):
		return userSentence(e.Reason)
	case e.hostOnly:
		return e.hostMessage(u)
	case isBlank(u.Original):
		return sayEnterAddress
	case e.mayBeDueToHiddenEdge(u):
		return sayHiddenCharacter
	case e.lacksAllowedScheme(u):
		return e.schemeMessage(u)
	case lacksRefusedPart(u, e.Reason):
		return sayIncomplete
	}
	return userSentence(e.Reason)
}

// hostMessage is for a field that takes a host alone, in which a scheme or a path is of no help.
func (e *Error) hostMessage(u *parsed.URL) string {
	_, port := hostname.SplitPort(u.Original)
	switch {
	case isBlank(u.Original):
		return sayEnterSiteName
	case strings.ContainsFunc(u.Original, isForeignToHost):
		return sayOnlySiteName
	case e.Reason == verdict.PortNotAllowed && port != "":
		return sayPortNotAccepted
	case e.Class == NotAMatch:
		return saySiteNameNotAccepted
	}
	return userSentence(e.Reason)
}

// schemeMessage is for a URL whose scheme is missing or is not allowed.
func (e *Error) schemeMessage(u *parsed.URL) string {
	// A list may allow https for some hosts, and refuse it for this one.
	isHTTPSAlready := u.Scheme == scheme.HTTPS && !u.Is(parsed.Relative)
	startsWithHTTP := u.Scheme == scheme.HTTP && !u.Is(parsed.Relative)
	switch {
	case !e.suggestHTTPS || isHTTPSAlready:
		return sayCheckStart
	case startsWithHTTP:
		return sayHTTPSForHTTP
	}
	return sayStartWithHTTPS
}

// mayBeDueToHiddenEdge reports whether the text starts or ends with an invisible character, which came
// along when it was pasted, and the reason is one that such a character causes.
func (e *Error) mayBeDueToHiddenEdge(u *parsed.URL) bool {
	visible := strings.TrimFunc(u.Original, inspect.IsPadding)
	hasHiddenEdge := visible != strings.Trim(u.Original, " \t\n\f\r")
	return hasHiddenEdge && (e.Reason == verdict.BadScheme || e.Reason == verdict.MappedHost)
}

// schemeMayBeAtFault is true wherever lacksAllowedScheme is. It parses nothing, so that each refusal can
// afford it.
func (e *Error) schemeMayBeAtFault() bool {
	return isAboutScheme(e.Reason) || inspect.Open(&e.url).Is(parsed.Relative)
}

// lacksAllowedScheme reports whether the person must mend the start of the URL, whatever the reason says.
func (e *Error) lacksAllowedScheme(u *parsed.URL) bool {
	switch {
	case isAboutScheme(e.Reason):
		return true
	case u.Is(parsed.Placeholder) && e.Reason == verdict.HostNotAllowed: // the text names no host at all
		return true
	}
	// The rules have read "example.com" as a path, and may have refused it as one.
	return u.Is(parsed.Relative) && startsWithHost(u.Original)
}

func isAboutScheme(reason verdict.Reason) bool {
	return reason == verdict.RelativeURL || reason == verdict.SchemeNotAllowed || reason == verdict.BadScheme
}

// startsWithHost reports whether User mode would put "https://" before a relative reference.
func startsWithHost(reference string) bool {
	typed := urlvalue.Context{Mode: urlvalue.User}.Parse(reference)
	u := inspect.Open(&typed)
	return u.Scheme == scheme.HTTPS && !u.Is(parsed.Relative)
}

// lacksRefusedPart reports whether the reason is about a part that the URL does not have. The usual
// sentence would send the person looking for that part.
func lacksRefusedPart(u *parsed.URL, reason verdict.Reason) bool {
	switch reason {
	case verdict.PortNotAllowed:
		// The parser may have dropped a default port, which only the original text then shows.
		colonFollowsHost := strings.Contains(strings.ToLower(u.Original), u.HostText()+":")
		return !u.Is(parsed.OwnPort) && !colonFollowsHost
	case verdict.QueryNotAllowed, verdict.QueryDenied:
		return !u.HasQuery()
	case verdict.FragmentNotAllowed, verdict.FragmentDenied:
		return !u.HasFragment()
	}
	return false
}

// isOurMistake reports whether the program is at fault, so that no other text would help.
func isOurMistake(reason verdict.Reason) bool { return userSentence(reason) == sayOurMistake }

// isBlank reports whether a person sees nothing in text.
func isBlank(text string) bool { return strings.TrimFunc(text, inspect.IsPadding) == "" }

package notation

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// cutScheme splits "https://a" and "myapp:/a" at the colon, but not "a:8080" and "[::1]".
func cutScheme(body string) (name, rest string, found bool) {
	name, rest, found = strings.Cut(body, ":")
	if !found || strings.Contains(name, "/") {
		return "", "", false
	}
	_, builtIn := scheme.Lookup(name)
	if builtIn || strings.HasPrefix(rest, "//") || strings.EqualFold(name, "vbscript") {
		return name, rest, true
	}
	authority, _, _ := strings.Cut(body, "/")
	startsPort := rest != "" && strings.IndexByte("0123456789*", rest[0]) >= 0
	bareIPv6 := strings.Count(authority, ":") > 1 && strings.Trim(authority, "0123456789abcdefABCDEF:.") == ""
	inBrackets := strings.HasPrefix(name, "[")
	hasUser := strings.Contains(authority, "@")
	return name, rest, !startsPort && !bareIPv6 && !inBrackets && !hasUser
}

// setScheme reports whether the scheme is one whose URLs need an internet host.
func (p *parser) setScheme(name, rest string) (web bool, err error) {
	if name == "http*" || name == "ws*" {
		plain := strings.TrimSuffix(name, "*")
		p.Schemes = [2]string{plain + "s", plain}
		return true, nil
	}
	p.Schemes[0] = name
	s, builtIn := scheme.Lookup(name)
	neverAllowed := name == "vbscript" || s == scheme.JavaScript || s == scheme.Blob || s == scheme.File
	anyMediaType := rest == "" || strings.HasPrefix(rest, "*/*")
	switch {
	case neverAllowed && !p.Deny:
		return false, fmt.Errorf("a list never allows %s: URLs; write a policy with the builder for those that you mean", name)
	case neverAllowed:
		return false, nil
	case s == scheme.Data && anyMediaType && !p.Deny:
		return false, errors.New(`a list never allows all data: URLs; write each media type, like "data:image/png"`)
	case builtIn:
		return s.DefaultPort() != 0, nil
	case strings.Contains(name, "*"):
		return false, errors.New(`a star is allowed in a scheme only as "http*" or "ws*"; write each scheme in an entry of its own`)
	}
	if _, err := scheme.App(name); err != nil {
		return false, errors.New(`the text before the colon is not a valid scheme; write a letter, then letters, digits, "+", "-" or "."`)
	}
	p.App = true
	return false, nil
}

// looksLikeHost tells "example.com" from the reversed domain of an app, "com.example.app".
func looksLikeHost(name string) bool {
	first, _, dotted := strings.Cut(name, ".")
	if !dotted {
		return name == "localhost"
	}
	return hostname.ICANNSuffix(name) != "" && hostname.ICANNSuffix(first) == ""
}

// LooksLikeApp reports whether a name could be the scheme of an app, and is unlikely to be a host. It is
// one word other than "localhost", or a reversed domain such as "com.example.app". "net.example.com" is none.
func LooksLikeApp(name string) bool {
	name = strings.ToLower(name)
	isOneWord := !strings.Contains(name, ".") && name != "" && name != "localhost"
	if !isOneWord && !isReversedDomain(name) {
		return false
	}
	_, err := scheme.App(name)
	return err == nil
}

func isReversedDomain(name string) bool {
	first, rest, _ := strings.Cut(name, ".")
	startsWithTopLevel := first == "com" || first == "org" || first == "net"
	if !startsWithTopLevel || !strings.Contains(rest, ".") {
		return false
	}
	// "app" is a top-level name too, but it is how most reversed domains end.
	return strings.HasSuffix(name, ".app") || hostname.ICANNSuffix(name) == ""
}

package notation

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"net/netip"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

const digits = "0123456789"

// IsNumber reports whether text is decimal digits.
func IsNumber(text string) bool { return text != "" && strings.Trim(text, digits) == "" }

// parseAddr reads an address, which may stand in one pair of brackets.
func parseAddr(text string) (netip.Addr, error) {
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	return netip.ParseAddr(text)
}

// cutAddress splits an address from the text after its slash, if that starts with a digit.
func cutAddress(text string) (addr netip.Addr, after string, ok bool) {
	host, after, _ := strings.Cut(text, "/")
	if after == "" || !IsNumber(after[:1]) {
		return addr, "", false
	}
	addr, err := parseAddr(host)
	return addr, after, err == nil
}

// cutRange reads "10.0.0.0/8" or "10.0.0.0/255.0.0.0" as an address, and its length or netmask.
func cutRange(text string) (addr netip.Addr, size string, ok bool) {
	addr, size, ok = cutAddress(text)
	if !ok || IsNumber(size) {
		return addr, size, ok
	}
	return addr, size, addr.Is4() && strings.Count(size, ".") == 3 && strings.Trim(size, digits+".") == ""
}

// prefixOf returns the prefix of an address and a length or a netmask. Its host bits may be set.
func prefixOf(addr netip.Addr, size string) (netip.Prefix, error) {
	if IsNumber(size) {
		prefix, err := netip.ParsePrefix(addr.String() + "/" + size)
		if err != nil {
			return prefix, fmt.Errorf("this is not a valid range; write a length up to %d and no zone, or a scheme before an address with a path", addr.BitLen())
		}
		return prefix, nil
	}
	if mask, err := netip.ParseAddr(size); err == nil {
		word := binary.BigEndian.Uint32(mask.AsSlice())
		ones := bits.LeadingZeros32(^word)
		if ones == bits.OnesCount32(word) {
			return netip.PrefixFrom(addr, ones), nil
		}
	}
	return netip.Prefix{}, errors.New("the text after the slash is not a netmask, whose bits must be ones and then zeros; write the length of the range")
}

func (p *parser) parseRange(body string) (isRange bool, err error) {
	addr, size, isRange := cutRange(body)
	if !isRange {
		return false, nil
	}
	prefix, err := prefixOf(addr, size)
	if err != nil {
		return true, err
	}
	if prefix != prefix.Masked() {
		return true, p.hostBitsSet(prefix)
	}
	p.AnyPort = true
	if !p.Deny {
		p.Schemes = [2]string{"https", "http"}
	}
	p.SetRange(prefix)
	return true, nil
}

// hostBitsSet advises the narrow reading of an allow entry, and the wide one of a deny entry.
func (p *parser) hostBitsSet(prefix netip.Prefix) error {
	const problem = "this could mean one address, or the range around it"
	one := netip.PrefixFrom(prefix.Addr(), prefix.Addr().BitLen())
	if p.Deny {
		return fmt.Errorf(`%s; write "!%v" for the range, or "!%v" for the one`, problem, prefix.Masked(), one)
	}
	return fmt.Errorf(`%s; write "%v" for the one, and start a range at its first address`, problem, one)
}

// checkRangeAsPath refuses an address and a path that are a range with something added to it.
// As a path, "!10.0.0.0/8:443" would deny one page of one address.
func checkRangeAsPath(text string) error {
	addr, after, ok := cutAddress(text)
	if !ok {
		return nil
	}
	size := after[:len(after)-len(strings.TrimLeft(after, digits+"."))]
	size = strings.TrimRight(size, ".")
	added := after[len(size):]
	if _, _, isRange := cutRange(addr.String() + "/" + size); !isRange {
		return nil
	}
	prefix, err := prefixOf(addr, size)
	switch {
	case err != nil:
		return nil // such as "192.0.2.1/2024/report"
	case added == "":
		return errors.New("this could mean a range, which takes no scheme, or an address with a path; write each address by itself, and for such a path write a port after the address")
	case continuesPath(added, prefix):
		return nil
	}
	return fmt.Errorf("%s follows the range, which takes no port, path or punctuation; write the range alone, or a port after an address that has such a path", redact.Quote(added))
}

// continuesPath reports whether what follows a length makes a path that someone could have
// meant, as in "192.0.2.1/1.png" and "192.0.2.1/2/3".
func continuesPath(added string, prefix netip.Prefix) bool {
	if added[0] == ':' || added[0] == ';' {
		return false
	}
	if strings.ContainsFunc(added, unicode.IsLetter) {
		return true
	}
	startsRange := prefix == prefix.Masked()
	return !startsRange && strings.ContainsAny(added, digits+"/*")
}

package hostname

import (
	"errors"
	"strconv"
	"strings"
)

// SplitPort splits "host:port" at the colon, which stays with the port.
func SplitPort(authority string) (host, port string) {
	// The colons of an IPv6 address stand before its closing bracket.
	colon := strings.LastIndexByte(authority, ':')
	if colon > strings.LastIndexByte(authority, ']') {
		return authority[:colon], authority[colon:]
	}
	return authority, ""
}

// ParsePort reads a port: decimal digits for a number from 1 to 65535.
func ParsePort(digits string) (port uint16, ok bool) {
	n, err := strconv.ParseUint(digits, 10, 16)
	return uint16(n), err == nil && n != 0
}

// CutPort splits "host:port" in a rule. The port is 0 if there is none.
func CutPort(authority string) (host string, port uint16, err error) {
	host, written := SplitPort(authority)
	digits := strings.TrimPrefix(written, ":")
	if digits == "" {
		return host, 0, nil
	}
	port, ok := ParsePort(digits)
	if !ok {
		return "", 0, errors.New("the port is not a number from 1 to 65535; fix it, or leave it out for the default port")
	}
	return host, port, nil
}

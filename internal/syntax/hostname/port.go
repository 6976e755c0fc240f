package hostname

import (
	"errors"
	"strconv"
	"strings"
)

// SplitPort splits "host:port" at the colon, which stays with the port.
func SplitPort(authority string) (host, port string) {
	if i := strings.LastIndexByte(authority, ':'); i > strings.LastIndexByte(authority, ']') {
		return authority[:i], authority[i:]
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
	host, digits := SplitPort(authority)
	if len(digits) <= len(":") {
		return host, 0, nil
	}
	port, ok := ParsePort(digits[1:])
	if !ok {
		return "", 0, errors.New("the port is not a number from 1 to 65535; fix it, or leave it out for the default port")
	}
	return host, port, nil
}

package testkit

import (
	"encoding/binary"
	"strings"
	"unicode/utf16"
)

// Resaved returns a clean text file in the other forms that must read alike.
func Resaved(file string) map[string]string {
	wide := func(order binary.AppendByteOrder) string {
		var b []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(file, "\n", "\r\n"))) {
			b = order.AppendUint16(b, unit)
		}
		return string(b)
	}
	return map[string]string{
		"BOM":              "\ufeff" + file,
		"UTF-16LE":         wide(binary.LittleEndian),
		"UTF-16BE":         wide(binary.BigEndian),
		"CRLF":             strings.ReplaceAll(file, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(file, "\n", "\r"),
		"no final newline": strings.TrimSuffix(file, "\n"),
		"blank lines":      file + "\n \n\t\n",
		"spaces":           "\u00a0 " + strings.ReplaceAll(file, "\n", " \u00a0\n  "),
	}
}

package hostindex

import (
	"encoding/binary"
	"iter"
)

// appendEntry appends the length of a key in one byte, the key, and the value as a field.
func appendEntry[V string | []byte](b []byte, key string, value V) []byte {
	b = append(b, byte(len(key)))
	b = append(b, key...)
	return AppendField(b, value)
}

// cutEntry reads what appendEntry wrote.
func cutEntry(s string) (key, value, rest string) {
	end := 1 + int(s[0])
	value, rest = CutField(s[end:])
	return s[1:end], value, rest
}

func entriesOf(s string) iter.Seq2[string, string] {
	return func(yield func(key, value string) bool) {
		for rest := s; rest != ""; {
			key, value, after := cutEntry(rest)
			if !yield(key, value) {
				return
			}
			rest = after
		}
	}
}

// AppendField appends the length of a text as a varint, and the text.
func AppendField[T string | []byte](b []byte, text T) []byte {
	return append(binary.AppendUvarint(b, uint64(len(text))), text...)
}

// CutField reads what AppendField wrote.
func CutField(s string) (text, rest string) {
	n := int(s[0])
	for shift := 7; s[0] >= 0x80; shift += 7 {
		s = s[1:]
		n = n&(1<<shift-1) | int(s[0])<<shift // the mask drops the bit that said "more"
	}
	return s[1 : 1+n], s[1+n:]
}

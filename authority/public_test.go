package authority_test

import (
	"net/netip"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/authority"
)

func TestIsPublic(t *testing.T) {
	for want, texts := range map[bool]string{
		true: "1.1.1.1 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 192.31.196.1 198.20.0.0 " +
			"223.255.255.255 ::ffff:1.1.1.1 64:ff9b::1.1.1.1 2001:3::1 2001:200:: 2606:4700::1 3fff:1000::",
		false: "168.63.129.16 ::ffff:168.63.129.16 0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.0 127.0.0.1 169.254.169.254 172.31.255.255 192.0.0.8 192.0.2.1 192.88.99.1 192.168.0.1 198.19.0.1 " +
			"198.51.100.1 203.0.113.1 224.0.0.1 255.255.255.255 :: ::1 ::1.1.1.1 ::ffff:10.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1.1.1.1 100::1 2001::1 " +
			"2001:2::1 2001:db8::1 2002:101:101:: 3fff::1 5f00::1 fc00::1 fd00:ec2::254 fe80::1 fec0::1 ff02::1 2606:4700::1%en0",
	} {
		for text := range strings.FieldsSeq(texts) {
			expectPublic(t, text, want)
		}
	}
	if authority.IsPublic(netip.Addr{}) {
		t.Error("the zero Addr is public")
	}
}

func TestAnISATAPAddressIsPublicOnlyIfBothItsPartsAre(t *testing.T) {
	for text, want := range map[string]bool{
		"2606:4700::5efe:8.8.8.8": true, "2606:4700::200:5efe:8.8.8.8": true, "2606:4700::1:5efe:10.0.0.1": true,
		"2606:4700::5efe:10.0.0.1": false, "2606:4700::200:5efe:127.0.0.1": false, "2606:4700::300:5efe:169.254.169.254": false, "fd00::5efe:8.8.8.8": false,
	} {
		expectPublic(t, text, want)
	}
}

// The registries call these globally reachable, but the nearest gateway answers them.
func TestAnycastToANearbyGatewayIsNotPublic(t *testing.T) {
	for text := range strings.FieldsSeq("192.0.0.9 192.0.0.10 ::ffff:192.0.0.9 64:ff9b::192.0.0.10 2001:1::1 2001:1::2 2001:1::3") {
		expectPublic(t, text, false)
	}
}

func expectPublic(t *testing.T, text string, want bool) {
	t.Helper()
	t.Run(text, func(t *testing.T) {
		if got := authority.IsPublic(netip.MustParseAddr(text)); got != want {
			t.Errorf("IsPublic(%s): got %v, want %v", text, got, want)
		}
	})
}

//! Addresses and links that cannot work get an error that says why.

use std::io::ErrorKind;
use std::net::TcpListener;

use cmdwire_runtime::transport::Tcp;

#[test]
fn the_default_port_completes_a_bare_host() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    for link in [Tcp::connect("127.0.0.1", Some(address.port())), Tcp::connect(address, None)] {
        let link = link.unwrap();
        assert_eq!(link.get_ref().peer_addr().unwrap(), address);
        assert!(link.get_ref().nodelay().unwrap());
    }
}

#[test]
fn a_bad_address_is_named_with_its_fault() {
    for (address, fault) in [
        ("127.0.0.1", "the protocol has no usual port, so write HOST:PORT"),
        ("::1", "the protocol has no usual port, so write HOST:PORT"),
        ("[::1]", "the protocol has no usual port, so write HOST:PORT"),
        ("127.0.0.1:70000", "a port is a number up to 65535"),
        (":8000", "the address names no host"),
    ] {
        let error = mach_lin::Client::tcp(address).unwrap_err();
        assert_eq!(error.to_string(), format!("cannot connect to `{address}`: {fault}"));
    }
}

#[test]
fn a_can_protocol_is_refused_on_a_stream() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let error = esd_can::Client::tcp(listener.local_addr().unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert_eq!(error.to_string(), "esd-can is a CAN protocol, and needs a CAN interface or a gateway");
}

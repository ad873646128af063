//! A blocking call over loopback TCP, beside a bare round trip of the same bytes.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::thread;

use cmdwire_benchmarks::race::Race;
use mach_eth::{Client, ReadSerialNumber};

const CALLS: usize = 2000;
const REQUEST: [u8; 6] = [0x02, 0x11, 0x00, 0x00, 0x11, 0x03];
const REPLY: [u8; 10] = [0x02, 0x11, 0x04, 0x00, 0x00, 0x01, 0x02, 0x03, 0x1B, 0x03];

/// Answers one connection after another.
fn serve() -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").expect("a loopback port");
    let address = listener.local_addr().expect("its address");
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            stream.set_nodelay(true).expect("no delay");
            while stream.read_exact(&mut [0; REQUEST.len()]).and_then(|()| stream.write_all(&REPLY)).is_ok() {}
        }
    });
    address
}

fn main() {
    let mut race = Race::new("call", CALLS);
    let mut socket = TcpStream::connect(serve()).expect("the server");
    socket.set_nodelay(true).expect("no delay");
    race.enter("bare socket", move || {
        for _ in 0..CALLS {
            socket.write_all(&REQUEST).and_then(|()| socket.read_exact(&mut [0; REPLY.len()])).expect("a reply");
        }
    });
    let mut client = Client::tcp(serve().to_string()).expect("the server");
    race.enter("client", move || {
        for _ in 0..CALLS {
            client.call(ReadSerialNumber).expect("a reply");
        }
    });
    race.run();
}

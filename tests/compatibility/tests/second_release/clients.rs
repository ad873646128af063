//! The clients of generated crates: link options, diagnoses, broadcasts and streams.

use std::sync::mpsc;
use std::time::Duration;

use cmdwire_codegen::Device;
use cmdwire_runtime::client::{
    AsyncClient, AsyncReplyStream, Client, Diagnosis, EchoFault, Error, Options, ReplyStream,
};
use cmdwire_runtime::serve::{Simulation, Simulator};
use cmdwire_runtime::transport::{LinkOptions, Transport};

use crate::{PATIENT, spec};

// Frozen code cannot follow later lints.
#[allow(dead_code, unused_imports, deprecated, clippy::all, clippy::pedantic)]
mod printed {
    pub mod meter {
        include!("../../second-release/printed/seeded-masks.rs");
    }
    pub mod stage {
        include!("../../second-release/printed/shared-messages.rs");
    }
}
use printed::{meter, stage};

fn simulation(name: &str) -> Simulation<Device> {
    Simulation::new(Device::from_examples(&spec(name)))
}

#[test]
fn link_options_open_links() {
    let short = Duration::from_millis(1);
    let mut options =
        LinkOptions::new().baud(9600).echo(false).quiet(short).gap(short).settle(short).dtr(true).rts(true);
    let LinkOptions { baud, echo, quiet, gap, settle, .. } = options;
    assert_eq!((baud, echo, [quiet, gap, settle]), (Some(9600), Some(false), [Some(short); 3]));
    (options.dtr, options.rts) = (None, None);

    let device = simulation("shared-messages");
    device.set_options(options);
    let link = device.with(|device| device.link());
    let (tcp, udp) = (device.serve_tcp("127.0.0.1:0").unwrap(), device.serve_udp("127.0.0.1:0").unwrap());
    let mut transport = options.open_tcp(&link, tcp.address()).unwrap();
    options.settle_link(&link, &mut transport).unwrap();
    transport.pause(short);
    assert_eq!(major(Client::new_with(transport, options)), 2);
    assert_eq!(major(Client::new(options.open_udp(&link, udp.address()).unwrap())), 2);
    assert_eq!(major(Client::tcp_with(tcp.address(), options).unwrap()), 2);
    assert_eq!(major(Client::udp_with(udp.address(), options).unwrap()), 2);
    assert!(options.open_serial(&link, "no-such-port").is_err());
    assert!(stage::Client::serial_with("no-such-port", options).is_err());
}

fn major(mut client: Client<stage::Protocol, impl Transport>) -> u8 {
    client.set_timeout(PATIENT);
    client.call(stage::ReadVersion).unwrap().major
}

#[test]
fn a_failed_call_has_a_diagnosis() {
    let silent = Simulation::new(Device::new(&spec("shared-messages"), |_, _| Ok(())));
    let mut client = stage::Client::new_with(silent.connect(), LinkOptions::new().echo(true));
    client.set_timeout(Duration::from_millis(50));
    let error = client.call(stage::ReadVersion).unwrap_err();
    assert!(matches!(error, Error::Echo(EchoFault::Missing | EchoFault::Differs) | Error::TimedOut), "{error}");
    let Diagnosis { is_unsent: _, request_came_back, skipped_bytes, fault, other_answers, .. } = client.diagnosis();
    assert_eq!((request_came_back, skipped_bytes, fault, other_answers), (false, 0, None, 0));
    assert_eq!(client.statistics().stale_link_faults, 0);
}

#[test]
fn a_stream_gives_replies_one_by_one() {
    let mut client = stage::Client::new(simulation("shared-messages").connect());
    let replies: ReplyStream<'_, _, _> = client.stream_with(stage::Measure, Options::new().timeout(PATIENT)).unwrap();
    assert_eq!(replies.take(2).map(|reply| reply.unwrap().level).collect::<Vec<_>>(), [9, 9]);
    client.set_timeout(PATIENT);
    client.call(stage::Stop).unwrap();
    assert_eq!(client.stream(stage::Measure).unwrap().next().unwrap().unwrap().level, 9);
}

#[test]
fn a_broadcast_is_sent_by_its_own_method() {
    let (sender, requests) = mpsc::channel();
    let device = Device::new(&spec("seeded-masks"), move |request, _| Ok(sender.send(request.bytes().to_vec())?));
    let mut client = meter::Client::new(Simulation::new(device).connect());
    let (request, everyone) =
        (meter::SetLimit { limit: u32::MAX }, Options::new().header(meter::Header { meter: 9999 }));
    assert!(matches!(client.call_with(request, everyone), Err(Error::Broadcast)));
    client.broadcast(request).unwrap();
    client.broadcast_with(request, everyone).unwrap();
    assert_eq!(requests.try_iter().collect::<Vec<_>>(), [b"\x55\x55\x55\x55\xA0\x99\x99\x01\x01\xA5\xB1"; 2]);
}

#[test]
fn many_replies_are_collected() {
    let device = Simulation::new(cmdwire_devices::simulator("esd-can", Some("mach-eth")).unwrap());
    let gateway = cmdwire_devices::gateway::open("mach-eth", Box::new(device.connect()), PATIENT).unwrap();
    let mut client = esd_can::Client::new(gateway);
    let request = esd_can::ServiceRequest { first_module: 1, last_module: 255 };
    let all = client.collect(request).unwrap();
    let again = client.collect_with(request, Options::new().timeout(Duration::from_millis(200))).unwrap();
    assert!(all.len() == 2 && all.iter().chain(again.iter()).all(Result::is_ok));
}

#[tokio::test]
async fn the_async_client_does_the_same() {
    let (device, options) = (simulation("shared-messages"), LinkOptions::new());
    let (tcp, udp) = (device.serve_tcp("127.0.0.1:0").unwrap(), device.serve_udp("127.0.0.1:0").unwrap());
    let mut client = AsyncClient::<stage::Protocol, _>::udp_with(udp.address(), options).await.unwrap();
    client.set_timeout(PATIENT);
    assert!(client.call(stage::ReadVersion).await.is_ok() && client.diagnosis().is_empty());

    let socket = AsyncClient::<stage::Protocol, _>::tcp_with(tcp.address(), options).await.unwrap().into_transport();
    let socket = AsyncClient::<stage::Protocol, _>::settled(socket, options).await.unwrap().into_transport();
    let mut client = AsyncClient::<stage::Protocol, _>::new_with(socket, options);
    client.set_timeout(PATIENT);
    let mut replies: AsyncReplyStream<'_, _, _> = client.stream(stage::Measure).await.unwrap();
    assert_eq!(replies.next().await.unwrap().unwrap().level, 9);
}

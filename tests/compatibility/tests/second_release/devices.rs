//! `cmdwire_devices`: set-ups of simulators, gateways by name, and links as the program opens them.

use std::path::Path;

use cmdwire_codegen::{Device, ErrorKind};
use cmdwire_devices::bus::Frame;
use cmdwire_devices::gateway::{self, Filter, Interface, Received, Settings};
use cmdwire_devices::library::{self, Endpoint, Link};
use cmdwire_devices::{Setup, SetupError, Simulation, lin, simulator_with};
use cmdwire_runtime::transport::LinkOptions;

use crate::{PATIENT, int, spec};

#[test]
fn a_gateway_passes_frames_between_its_joined_channels() {
    let mut setup = Setup::default();
    (setup.join_can, setup.channel, setup.usb) = (true, Some(2), false);
    let slave: Result<lin::Frame, lin::ParseFrameError> = "25=A1B2".parse();
    setup.lin_slaves.push(slave.unwrap());
    let device = Simulation::new(simulator_with("mach-eth", None, &setup).unwrap().unwrap());
    assert!(matches!(simulator_with("mach-lin", None, &setup), Err(SetupError { .. })));

    let mut settings = Settings::default();
    (settings.bit_rate, settings.fd, settings.data_bit_rate) = (Some(500_000), true, Some(2_000_000));
    settings.link = LinkOptions::new();
    assert!(matches!(settings.check("pcan-lin"), Err(gateway::Error::NoCanFd)));
    let [mut first, mut second]: [Box<dyn Interface>; 2] = [1, 2].map(|channel| {
        settings.channel = Some(channel);
        gateway::open_with("mach-eth", Box::new(device.connect()), PATIENT, &settings).unwrap()
    });
    second.set_filters(&[Filter::new(0x123, 0x7FF).with_extended(false)]).unwrap();
    for frame in ["124#01", "123#02"] {
        first.send_frame(&frame.parse::<Frame>().unwrap(), PATIENT).unwrap();
    }
    let Received { frame, timestamp, .. } = second.receive_frame(PATIENT).unwrap().unwrap();
    assert!(frame.to_string() == "123#02" && timestamp.is_some());

    (settings.channel, settings.bit_rate) = (Some(3), Some(1));
    let refused = settings.check("mach-eth").unwrap_err();
    assert!(matches!(refused, gateway::Error::NoSuchChannel { channel: 3, channels: 2 }));
    assert_eq!(cmdwire_codegen::Error::from(refused).kind(), ErrorKind::Usage);
    settings.channel = None;
    assert!(matches!(settings.check("mach-eth"), Err(gateway::Error::NoSuchBitRate(1))));
}

#[test]
fn a_link_leads_through_a_gateway_to_a_can_device() {
    let (valves, via) = (spec("added-identifiers"), Path::new("mach-eth"));
    let mut setup = Setup::default();
    setup.channel = Some(2);
    let simulators = [
        library::simulator(&valves, Some(via), &setup, Device::from_examples).unwrap(),
        library::simulator_behind(via, &setup, &Simulation::new(Device::from_examples(&valves))).unwrap(),
    ];
    for simulator in simulators {
        let server = Simulation::new(simulator).serve_tcp("127.0.0.1:0").unwrap();
        let mut link = Link::new(Endpoint::Tcp(server.address().into()));
        (link.via, link.channel, link.bit_rate) = (Some(via.into()), Some(2), Some(250_000));
        (link.options, link.setup_timeout) = (LinkOptions::new().echo(false), PATIENT);
        assert_eq!(link.device_options(), LinkOptions::new());
        let mut client = link.connect(&valves).unwrap();
        client.set_timeout(Some(PATIENT));
        let answer = client.call(&valves.command("open").unwrap().values([("valve", int(2))]).unwrap()).unwrap();
        assert_eq!(answer.replies[0].get("flow"), Some(&int(0x1234)));
    }
}

#[test]
fn specs_are_found_by_name_and_links_must_suit_them() {
    let (built_in, valves) = (library::load("mach-lin").unwrap(), spec("added-identifiers"));
    assert!(library::is_built_in(&built_in) && !library::is_built_in(&valves));
    let mut link = Link::new(Endpoint::Can("can0".into()));
    assert_eq!(link.monitor(&built_in).unwrap_err().kind(), ErrorKind::Usage);
    for endpoint in [Endpoint::Port("no-such-port".into()), Endpoint::Udp("127.0.0.1:0".into())] {
        link.endpoint = endpoint;
        assert_eq!(link.open(&valves).err().map(|error| error.kind()), Some(ErrorKind::Usage));
    }
}

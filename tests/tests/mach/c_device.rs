//! The device in `examples/c-device`, called by the typed client on its pseudo-terminal.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use cmdwire_codegen::{Config, Side, Spec, Target};
use mach_lin::{
    Baud, CallError, Client, ErrorCode, Failure, ReadConfiguration, ReadHardwareInfo, ReadSerialNumber,
    SaveConfiguration, StartChannel, TransmitMasterResponse, WriteConfiguration,
};

/// Ends the device when the test ends, also if it fails.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Builds and starts the device, and gives the path of its terminal.
fn start(folder: &Path) -> (Running, String) {
    let spec = Spec::parse(cmdwire_specs::MACH_LIN.file, cmdwire_specs::MACH_LIN.text).unwrap();
    Config::new().target(Target::C).side(Side::Device).out_dir(folder).write(&spec).unwrap();
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/c-device");
    let sources = [example.join("gateway.c"), example.join("terminal.c"), folder.join("mach_lin.c")];
    let compiled = Command::new("cc").current_dir(folder).args(["-I.", "-o", "gateway"]).args(sources).status();
    assert!(compiled.unwrap().success());
    let mut device = Running(Command::new(folder.join("gateway")).stdout(Stdio::piped()).spawn().unwrap());
    let terminal = BufReader::new(device.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (device, terminal)
}

#[test]
fn the_example_device_in_c_answers_the_typed_client() {
    let folder = tempfile::tempdir().unwrap();
    let (_device, terminal) = start(folder.path());
    let mut client = Client::serial(terminal).unwrap();
    client.set_timeout(Duration::from_secs(30));

    assert_eq!(client.call(ReadSerialNumber).unwrap().serial_number, 20_240_517);
    assert_eq!(client.call(ReadHardwareInfo).unwrap().hardware_info, 0x0004_0003_0002);

    let mut config = client.call(ReadConfiguration).unwrap();
    assert_eq!((config.master, config.baud), (true, Baud::Baud19200));
    config.baud = Baud::Baud9600;
    client.call(WriteConfiguration { config }).unwrap();
    assert_eq!(client.call(ReadConfiguration).unwrap(), config);

    // The handler refuses this until the channel is started. Then it sends a stage and the reply.
    let transmit = TransmitMasterResponse { id: 0x21, data: [1, 2, 3].into() };
    assert!(matches!(client.call(transmit.clone()), Err(CallError::Failure(Failure::Refused(_)))));
    client.call(StartChannel).unwrap();
    assert_eq!(client.call(transmit).unwrap().id, 0x21);

    let Err(CallError::Failure(Failure::GeneralError(refusal))) = client.call(SaveConfiguration) else {
        panic!("a command with no handler is not refused");
    };
    assert_eq!(refusal.reason, ErrorCode::UnknownCommand);
}

use std::sync::mpsc;
use std::time::Duration;

use cmdwire_codegen::runtime::serve::Simulation;
use cmdwire_codegen::{CallError, Client, Device, ErrorKind, Monitor, Spec, Value, Values};

use crate::{int, oven};

const LONG: Duration = Duration::from_secs(60);

fn door(spec: &Spec) -> Values {
    spec.message("door").unwrap().values([("open", Value::Bool(true))]).unwrap()
}

fn heat(spec: &Spec, degrees: i128) -> Values {
    spec.command("set_heat").unwrap().values([("degrees", int(degrees))]).unwrap()
}

#[test]
fn a_handler_answers_with_stages_events_and_failures() {
    let spec = oven();
    let device = Simulation::new(Device::new(&spec, |request, responder| {
        match (request.name(), request.get("degrees")) {
            (Some("bake"), _) => {
                responder.stage("started", [])?;
                responder.event(&door(request.spec()))?;
                responder.reply([("minutes", int(40))])?;
            }
            (_, Some(Value::Integer(..=250))) => responder.reply([("mode", int(7))])?,
            _ => responder.fail("refused", [("reason", int(3))])?,
        }
        Ok(())
    }));
    let mut client = Client::new(&spec, device.connect());

    let baked = client.call(&spec.command("bake").unwrap().values([]).unwrap()).unwrap();
    assert_eq!((baked.stages[0].stage(), baked.reply().unwrap().get("minutes")), (Some("started"), Some(&int(40))));
    let heated = client.call(&heat(&spec, 180)).unwrap();
    assert_eq!(heated.reply().unwrap().get("degrees"), Some(&int(180)), "the echo is filled in");
    let Err(CallError::Failure(failure)) = client.call(&heat(&spec, 251)) else { panic!() };
    assert_eq!((failure.failure(), failure.get("reason")), (Some("refused"), Some(&int(3))));
    assert_eq!(client.next_event(LONG).unwrap().unwrap().name(), Some("door"));
}

#[test]
fn a_device_made_of_examples_says_once_when_none_matches() {
    let (spec, (sender, notices)) = (oven(), mpsc::channel());
    let device = Device::from_examples(&spec).on_notice(move |notice| sender.send(notice.to_owned()).unwrap());
    let mut client = Client::new(&spec, Simulation::new(device).connect());
    for degrees in [200, 90, 90] {
        client.call(&heat(&spec, degrees)).unwrap();
    }
    assert_eq!(
        notices.try_iter().collect::<Vec<_>>(),
        [
            "no example matches `set_heat` { degrees: 90, mode: fan }, so it is answered with the values of its first example"
        ]
    );
}

#[test]
fn a_wait_times_out_or_is_interrupted() {
    let spec = oven();
    let mut client = Client::new(&spec, Simulation::new(Device::new(&spec, |_, _| Ok(()))).connect());
    client.set_timeout(Some(Duration::from_millis(20)));
    let Err(CallError::Other(error)) = client.call(&heat(&spec, 1)) else { panic!() };
    assert_eq!(error.kind(), ErrorKind::TimedOut);
    let mut asked = 0;
    client.set_interrupt(move || {
        asked += 1;
        asked > 2
    });
    assert_eq!(client.next_event(LONG).unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn values_of_another_spec_are_not_sent() {
    let (spec, other) = (oven(), oven());
    let mut client = Client::new(&spec, Simulation::new(Device::from_examples(&spec)).connect());
    assert_eq!(client.call_watched(&heat(&other, 1), |_| {}).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_monitor_gives_events_with_their_time() {
    let spec = oven();
    let device = Simulation::new(Device::from_examples(&spec));
    let (mut monitor, mut seen) = (Monitor::new(&spec, device.connect()), Vec::new());
    device.with(|device| device.send_event(&door(&spec))).unwrap();
    assert!(monitor.poll(LONG, |record| seen.push(record.clone())).unwrap());
    assert_eq!(seen[0].name(), Some("door"));
    assert!(seen[0].time() > Some(1e9));
}

#[test]
fn a_header_field_among_a_replys_values_is_sent_and_the_stray_reply_is_counted() {
    let spec = oven();
    let device = Device::new(&spec, |_, responder| Ok(responder.reply([("mode", int(0)), ("unit", int(2))])?));
    let mut client = Client::new(&spec, Simulation::new(device).connect());
    client.set_timeout(Some(Duration::from_millis(100)));
    let mut units = Vec::new();
    let called = client.call_watched(&heat(&spec, 1), |arrival| units.extend(arrival.record.header().map(|it| it.1)));
    assert_eq!((called.unwrap_err().kind(), units), (ErrorKind::TimedOut, vec![int(2)]));
    assert_eq!(client.statistics().late_replies, 1);
}

#[test]
fn a_read_is_not_sent_to_a_broadcast_address() {
    let text = include_str!("oven.yaml").replace("role: address,", "role: address, range: 1..9, broadcast: 0,");
    let spec = Spec::parse("oven.yaml", text.replace("code: 0x12", "code: 0x12\n    read_only: true")).unwrap();
    let mut client = Client::new(&spec, Simulation::new(Device::from_examples(&spec)).connect());
    client.set_header("unit", &int(0)).unwrap();
    assert!(client.call(&heat(&spec, 1)).unwrap().replies.is_empty());
    let error = client.call(&spec.command("bake").unwrap().values([]).unwrap()).unwrap_err();
    assert!(error.to_string().starts_with("`bake` only reads, and no device answers a broadcast"), "{error}");
}

use cmdwire_codegen::{ErrorKind, FieldKind, MessageKind, Spec, Value};

use crate::{hex, int, oven};

#[test]
fn messages_and_fields_show_their_notes() {
    let spec = oven();
    assert_eq!(spec.commands().map(|it| it.name().to_owned()).collect::<Vec<_>>(), ["set_heat", "label", "bake"]);
    let command = spec.command("set_heat").unwrap();
    assert_eq!((command.code(), command.notes().doc.as_str()), (Some(0x10), "Sets the heat."));
    let [degrees, mode] = command.fields()[..] else { panic!() };
    assert_eq!((degrees.name(), degrees.unit(), degrees.notes().doc.as_str()), ("degrees", Some("°C"), "The target."));
    let FieldKind::Enum(values) = mode.kind() else { panic!() };
    assert_eq!(values.iter().map(|it| (it.name, it.number)).collect::<Vec<_>>(), [("top", 0), ("fan", 1)]);
    assert_eq!(command.header()[0].default_value(), int(1));
    assert_eq!(command.reply().unwrap().kind(), MessageKind::Reply);
    assert_eq!(command.examples().next().unwrap().bytes, hex("02 01 10 03 C8 00 01 DB"));
    assert!(spec.command("set_haet").unwrap_err().to_string().contains("did you mean `set_heat`"));
}

#[test]
fn values_words_and_json_give_the_same_frame() {
    let spec = oven();
    let command = spec.command("set_heat").unwrap();
    let frame = hex("02 05 10 03 2C 01 00 3B");
    let typed =
        command.values([("degrees", Value::Real(300.0)), ("mode", Value::Text("top".into())), ("unit", int(5))]);
    assert_eq!(typed.unwrap().encode().unwrap(), frame);
    assert_eq!(command.parse_values(["degrees=300", "mode=top", "unit=5"]).unwrap().encode().unwrap(), frame);
    let json = r#"{"kind":"request","message":"set_heat","header":{"unit":5.0},"fields":{"degrees":300.0,"mode":0}}"#;
    assert_eq!(spec.values_from_json(json).unwrap().encode().unwrap(), frame);
}

#[test]
fn defaults_are_named() {
    let values = oven().command("set_heat").unwrap().values([("degrees", int(1))]).unwrap();
    assert_eq!(values.defaults(), [("mode".to_owned(), &Value::Name("fan".into()))]);
}

#[test]
fn a_value_of_another_type_is_refused_and_not_reinterpreted() {
    let label = oven().command("label").unwrap();
    let kind = |tag, level| label.values([("tag", tag), ("level", level)]).map(drop).map_err(|error| error.kind());
    let byte = || Value::Bytes(vec![0x12]);
    assert_eq!(kind(byte(), int(3)), Ok(()));
    assert_eq!(kind(int(12), int(3)), Err(ErrorKind::Type));
    assert_eq!(kind(Value::Text("12".into()), int(3)), Err(ErrorKind::Type));
    assert_eq!(kind(byte(), byte()), Err(ErrorKind::Type));
    assert_eq!(kind(byte(), Value::Text("3".into())), Err(ErrorKind::Type));
    assert_eq!(kind(byte(), int(128)), Err(ErrorKind::Value));
    let half = oven().command("set_heat").unwrap().values([("degrees", Value::Real(1.5))]).unwrap_err();
    assert_eq!(half.to_string(), "`degrees` is 1.5, but must be an integer");
}

#[test]
fn a_bad_spec_gives_its_diagnostics() {
    let error = Spec::parse("bad.yaml", "format: 1\nprotocol: bad\nendain: little\n").unwrap_err();
    assert!(error.diagnostics().unwrap().error_count() > 0 && error.to_string().contains("bad.yaml:3"), "{error}");
    assert_eq!(Spec::open("no/such.yaml").unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn text_passes_only_for_a_name() {
    let (spec, text) = (oven(), |text: &str| Value::Text(text.into()));
    let error = |message, name, value| spec.message(message).unwrap().values([(name, value)]).unwrap_err();
    assert_eq!(error("door", "open", text("false")).to_string(), "`open` is text, but must be a bool");
    for (name, value) in
        [("degrees", text("hot")), ("mode", text("1")), ("unit", text("5")), ("unit", Value::Bool(true))]
    {
        assert_eq!(error("set_heat", name, value).kind(), ErrorKind::Type, "{name}");
    }
    assert!(error("set_heat", "mode", text("fann")).to_string().contains("did you mean `fan`?"));
}

#[test]
fn an_error_names_the_whole_path_of_a_nested_value() {
    let nested = "commands:
  plan:
    code: 0x20
    request:
      steps: { type: list, length: 0..4, item: { fields: { minutes: u8, key: { type: bytes, length: 1 } } } }";
    let spec = Spec::parse("oven.yaml", include_str!("oven.yaml").replace("commands:", nested)).unwrap();
    for (second, wanted) in [
        ("{ minutes: 256, key: 00 }", "`steps[1].minutes` is 256"),
        ("{ minutes: 1, key: 00 00 }", "`steps[1].key` "),
        ("{ key: 00 }", "`steps[1].minutes` needs a value"),
        ("{ minuets: 1 }", "there is no field `steps[1].minuets`; did you mean `minutes`?"),
    ] {
        let words = [format!("steps=[{{ minutes: 1, key: 00 }}, {second}]")];
        let error = spec.command("plan").unwrap().parse_values(words).unwrap_err().to_string();
        assert!(error.starts_with(wanted), "{error}");
    }
}

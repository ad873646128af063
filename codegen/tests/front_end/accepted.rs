//! What the model holds for specs that pass.

use cmdwire_codegen::__private::model::{Algorithm, Code, Meaning, PartKind, Role, Spec, TypeKind};
use cmdwire_codegen::__private::syntax::names;

use crate::{HEAD, spec_of};

pub const KITCHEN: &str = "format: 1
protocol: lamp
endian: big
frames:
  standard:
    parts:
      start: 02
      guard: { algorithm: xor8, over: length, complement: ones }
      length: { type: u8, over: code..payload, offset: 1 }
      code: u8
      payload: bytes
types:
  Mode: { type: u8, enum: { 0: off, 1: on, 2: { name: self, also: 3 } } }
  Volts: { type: u16, scale: 1/256, offset: -0.5, unit: V, doc: A voltage. }
commands:
  dim:
    code: 0x11
    reply_code: { add: -1 }
    request:
      info:
        type: u8
        bits:
          timed: { bit: 7 }
          mode: { bits: 6..5, type: Mode }
          count: { bits: 3..0 }
      type: { type: bytes, length: 0..8, count_in: count }
      delay: { type: u8, when: { timed: true } }
      kind: u8
      2nd: { tag_in: kind, choice: { 0: none, 1: { name: level, type: Volts } } }
    stages:
      queued: { code: 0x70, fields: { place: { type: u8, range: 1..9, selects: true } } }
    reply: { steps: { type: list, item: u4, length: 2 } }
    examples:
      - origin: derived
        request: { mode: on, type: 1E 03, delay: 9, 2nd: { level: 1.5 } }
        sent: 02 F8 07 11 A2 1E 03 09 01 02 00
        reply: { steps: [1, 2] }
        received: 02 FE 01 10 21
      - { origin: derived, reply: { stage: queued, place: 4 }, received: 02 FE 01 70 04 }
";

fn roles(spec: &Spec) -> Vec<(&str, &Role)> {
    spec.group(spec.commands[0].request.payload).fields().map(|field| (field.name.as_str(), &field.role)).collect()
}

#[test]
fn hidden_fields_get_their_roles() {
    let spec = spec_of(KITCHEN);
    let hidden: Vec<_> = roles(&spec).into_iter().filter(|(_, role)| **role != Role::Value).collect();
    let expected = [Role::PresenceOf("delay".into()), Role::CountOf("type".into()), Role::TagOf("2nd".into())];
    assert_eq!(hidden, ["timed", "count", "kind"].into_iter().zip(&expected).collect::<Vec<_>>());
}

#[test]
fn answers_get_their_codes() {
    let command = &spec_of(KITCHEN).commands[0];
    assert_eq!(command.stages[0].code, Some(Code::Fixed(0x70)));
    assert_eq!(command.reply.as_ref().unwrap().code, Some(Code::Fixed(0x10)));
}

#[test]
fn types_follow_those_they_use_and_fields_take_their_keys() {
    let spec = spec_of(KITCHEN);
    let names: Vec<_> = spec.types.iter().map(|def| def.name.as_str()).collect();
    assert_eq!(names, ["Mode", "Volts", "Dim2nd", "Dim", "DimQueued", "DimReply"]);
    let TypeKind::Choice(choice) = &spec.types[2].kind else { panic!("no choice") };
    let level = choice.variants[1].field.as_ref().unwrap();
    assert_eq!((level.unit.as_deref(), level.notes.doc.as_str()), (Some("V"), "A voltage."));
    assert!(matches!(level.scalar().unwrap().meaning, Meaning::Real { .. }));
}

#[test]
fn scalars_stay_as_written() {
    let spec = spec_of(format!("{HEAD}source: {{ version: 1.10, date: 2024-05-01, title: 1E3, vendor: null }}\n"));
    let source = [spec.source.version, spec.source.date, spec.source.title, spec.source.vendor].map(Option::unwrap);
    assert_eq!(source, ["1.10", "2024-05-01", "1E3", "null"]);
}

#[test]
fn the_default_payload_is_the_largest_message_or_sixteen() {
    let max = |size: usize| {
        let event = format!("events: {{ log: {{ code: 1, fields: {{ data: {{ type: bytes, length: {size} }} }} }} }}");
        spec_of(format!("{HEAD}{event}")).forms[0].payload().max
    };
    assert_eq!([max(3), max(300)], [16, 300]);
}

#[test]
fn crcs_are_found_under_their_common_names() {
    let known = [
        ("CRC-16/MODBUS", 0x8005, 0xFFFF),
        ("crc16_ccitt_false", 0x1021, 0xFFFF),
        ("CRC32C", 0x1EDC_6F41, 0xFFFF_FFFF),
    ];
    for (name, polynomial, start) in known {
        let spec = spec_of(HEAD.replace("bytes }", &format!("bytes, crc: {{ algorithm: {name}, over: payload }} }}")));
        let PartKind::Checksum(checksum) = &spec.forms[0].parts[4].kind else { panic!("no checksum") };
        assert!(matches!(checksum.algorithm, Algorithm::Crc { poly, init, .. } if (poly, init) == (polynomial, start)));
    }
}

#[test]
fn awkward_names_become_identifiers() {
    assert_eq!(["type", "self", "2nd", "level"].map(names::field_name), ["r#type", "self_", "n2nd", "level"]);
    assert_eq!(["self", "125k", "rate_33_3k", "on"].map(names::variant_name), ["Self_", "N125k", "Rate33_3k", "On"]);
    assert_eq!(names::nested_type_name("Self_", "reply"), "SelfReply");
}

#[test]
fn a_bcd_address_that_is_neither_digits_nor_a_wildcard_is_shown_but_not_sent() {
    let address = "start: 02, meter: { type: u24, digits: bcd, role: address, wildcard: { byte: 0xAA } }";
    let meter = &spec_of(HEAD.replace("start: 02", address)).header[0];
    assert_eq!((meter.parse("AAAA61"), meter.show(0xAA_AAA1).as_str()), (Ok(0xAA_AA61), "AAAAA1"));
    assert!(meter.parse("AAAAA1").unwrap_err().contains("AA in its high bytes and decimal digits in the others"));
}

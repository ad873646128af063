//! Says what each byte of a frame is.

use std::ops::Range;

use cmdwire_runtime::__private::Awaited;
use cmdwire_runtime::frame::Frame;

use super::Interpreter;
use crate::model::{FrameRole, MessageId, Part, PartKind, Side};

/// A part of a frame, or a field of its payload. Fields that share a word share its bytes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Piece {
    /// Its place in the frame once that is unescaped; for CAN, in the packet.
    pub bytes: Range<usize>,
    /// Those bytes.
    pub data: Vec<u8>,
    /// The name of the part, or the path of the field.
    pub name: String,
    /// What they mean; empty for a start, an end, a checksum and padding.
    pub value: String,
    /// Whether it lies in the payload.
    pub in_payload: bool,
}

impl Interpreter {
    /// The pieces of one whole frame of a message, in wire order. There are none if `bytes` are no frame.
    ///
    /// `request` is the payload of the request that the frame answers, where that is known.
    #[must_use]
    pub fn explain(&self, id: MessageId, request: Option<&[u8]>, bytes: &[u8]) -> Vec<Piece> {
        let mut scratch = self.scratch(id.side());
        let command = id.command().and_then(|command| self.table().commands.get(command));
        let command = command.filter(|_| id.side() == Side::Device);
        let awaited =
            command.map_or(Awaited::NOTHING, |command| Awaited::answer_to_request(command, request.unwrap_or(&[])));
        let Ok(frame) = self.table().framing.read_awaited(id.side(), bytes, &mut scratch, &awaited) else {
            return Vec::new();
        };
        let mut forms =
            self.info(id).forms.iter().filter_map(|&form| self.table().framing.forms.get(usize::from(form)));
        let frame = forms.find_map(|form| frame.as_form(form)).unwrap_or(frame);
        let (form, around) = (frame.form(), frame.plain());
        let shared = form.extras().shared;
        let plain = [&around[..form.head], frame.payload(), &around[around.len() - form.tail..]].concat();
        let mut pieces = Vec::new();
        let mut at: usize = 0;
        for part in self.spec().forms.get(usize::from(form.index)).map_or(&[][..], |form| &form.parts) {
            let in_payload = matches!(part.kind, PartKind::Payload(_));
            if matches!(part.kind, PartKind::Preamble(_)) {
                continue;
            }
            if in_payload {
                at -= shared;
            }
            let len = if in_payload { frame.payload().len() } else { part.size() };
            let inner = if in_payload {
                self.explain_payload(id, &frame, awaited.asked())
            } else {
                explain_part(part, &plain[at..at + len])
            };
            pieces.extend(inner.into_iter().map(|(range, name, value)| {
                let bytes = at + range.start..at + range.end;
                Piece { data: plain[bytes.clone()].to_vec(), bytes, name, value, in_payload }
            }));
            at += len;
        }
        pieces
    }

    fn explain_payload(&self, id: MessageId, frame: &Frame<'_>, asked: &[u64]) -> Vec<(Range<usize>, String, String)> {
        let (located, is_whole) = self.payload_of(id, frame, asked).map_or((Vec::new(), false), |it| it.locate());
        let with_bytes = located.into_iter().filter(|part| !part.bytes.is_empty());
        let mut pieces: Vec<_> = with_bytes.map(|part| (part.bytes, part.path, part.value.to_string())).collect();
        let rest = pieces.last().map_or(0, |(range, ..)| range.end)..frame.payload().len();
        if !rest.is_empty() {
            pieces.push((rest, if is_whole { "padding" } else { "payload" }.into(), String::new()));
        }
        pieces
    }
}

fn explain_part(part: &Part, bytes: &[u8]) -> Vec<(Range<usize>, String, String)> {
    let PartKind::Word(word) = &part.kind else { return vec![(0..bytes.len(), part.name.clone(), String::new())] };
    let members = word.members.iter().filter(|member| member.role != FrameRole::Payload).map(|member| {
        let number = word.endian.read(bytes) >> member.shift & u64::MAX >> (64 - member.width);
        let number = number.wrapping_sub(word.base.unwrap_or(0).into());
        let in_hex = member.role == FrameRole::Code || (word.identifier.is_some() && word.base.is_none());
        (0..bytes.len(), member.name.clone(), if in_hex { format!("{number:#04X}") } else { number.to_string() })
    });
    members.collect()
}

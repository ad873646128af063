//! A checksum has a known algorithm, with parameters that fit it.

use super::crc_catalogue;
use super::parts::Parts;
use crate::check::checker::Checker;
use crate::check::numbers::{bits, check_fits, integer_type};
use crate::diagnostic::{Checked, Stop, fail};
use crate::model::{Algorithm, Checksum, Complement, Digits, Endian, SeedPlace};
use crate::raw::{self, At, Given, Keys, ScalarOr};
use crate::syntax::{Span, excerpt};

const SIMPLE: [&str; 5] = ["sum8", "sum16", "sum32", "xor8", "fletcher16"];

pub(super) fn check(checker: &Checker<'_>, parts: &Parts<'_>, keys: &raw::Part, span: Span) -> Checked<Checksum> {
    let given = keys.algorithm.as_ref().ok_or(Stop::Reported)?;
    let algorithm = match &given.value {
        ScalarOr::Scalar(name) => by_name(checker, name, given.span, keys)?,
        ScalarOr::Other(parameters) => by_parameters(parameters.valid()?)?,
    };
    let (what, own): (&str, &[&str]) = match algorithm {
        Algorithm::Sum { .. } | Algorithm::Xor { .. } => ("a sum or XOR", &["init", "complement"]),
        Algorithm::Fletcher { .. } => ("`fletcher16`", &["modulus"]),
        Algorithm::Crc { .. } => ("a CRC", &[]),
    };
    if let (Algorithm::Crc { .. }, Some((key, at))) =
        (&algorithm, keys.find(|key| ["init", "complement"].contains(&key)))
    {
        let hint =
            "give all its parameters, as in `algorithm: { width: 16, poly: 0x1021, init: 0xFFFF, xor_out: 0xFFFF }`";
        return fail(at, format!("`{key}` does not apply beside the `algorithm` of a CRC"), hint);
    }
    keys.only(
        &[&["algorithm", "over", "endian", "type", "width", "digits", "skip", "seed", "when"], own].concat(),
        what,
    )?;
    let Some(over) = &keys.number.over else {
        return fail(span, "a checksum needs `over`", "name the parts that it covers, as in `over: code..payload`");
    };
    if let Some(seed) = keys.seed.as_ref().filter(|seed| seed.value == SeedPlace::Init) {
        if let Some(init) = &keys.init {
            return fail(init.key, "with `seed: init`, the message gives the first value", "leave `init` out");
        } else if matches!(algorithm, Algorithm::Fletcher { .. }) || algorithm.width() < 8 {
            return fail(seed.span, "this algorithm cannot start from a byte", "write `seed: first` or `seed: last`");
        }
    }
    let width = width(&algorithm, keys)?;
    let (kept, in_hex) = (width.unwrap_or(algorithm.width()), keys.number.digits.is_some());
    Ok(Checksum {
        over: parts.run(over, checker.report)?,
        endian: if in_hex { Endian::Big } else { keys.endian.given().unwrap_or(checker.endian) },
        in_hex,
        bytes: size(kept, keys)?,
        width,
        skip: keys.skip.given().unwrap_or(0),
        seed: keys.seed.given(),
        algorithm,
    })
}

/// How many bits are kept, if not all.
fn width(algorithm: &Algorithm, keys: &raw::Part) -> Checked<Option<u8>> {
    match &keys.width {
        Some(width) if !(1..=algorithm.width()).contains(&width.value) => {
            let message =
                format!("this checksum has {}, so it cannot be cut to {}", bits(algorithm.width()), width.value);
            fail(width.span, message, "to store it in a wider part, give that part's `type`")
        }
        width => Ok(width.given().filter(|width| *width < algorithm.width())),
    }
}

/// The size of the part that holds a checksum of `width` bits.
fn size(width: u8, keys: &raw::Part) -> Checked<u8> {
    if let Some(digits) = &keys.number.digits {
        return match keys.find(|key| ["type", "endian"].contains(&key)) {
            _ if digits.value != Digits::Hex => {
                fail(digits.span, "a checksum's only `digits` are `hex`", "write `digits: hex`")
            }
            _ if width > 32 => fail(digits.key, "a checksum in hex has at most 32 bits", "cut it with `width`"),
            Some((key, span)) => {
                fail(span, format!("with `digits`, a checksum has no `{key}`"), "its digits come in reading order")
            }
            None => Ok(width.div_ceil(4)),
        };
    }
    let Some(given) = &keys.type_name else { return Ok(width.div_ceil(8)) };
    match integer_type(given) {
        Some((false, stored)) if stored.is_multiple_of(8) && stored >= width => Ok(stored / 8),
        Some((false, stored)) if stored < width => {
            let message = format!("a checksum of {} does not fit `{}`", bits(width), given.value);
            fail(given.span, message, format!("to keep only its low bits, write `width: {stored}` in place of `type`"))
        }
        _ => fail(given.span, "a checksum is stored in `u8` to `u64`", "give whole bytes, or leave `type` out"),
    }
}

fn by_name(checker: &Checker<'_>, name: &str, span: Span, keys: &raw::Part) -> Checked<Algorithm> {
    let complement = keys.complement.given().unwrap_or(Complement::None);
    let init = |bytes: u8| within(keys.init.as_deref(), bytes * 8).map(|_| keys.init.given().unwrap_or(0));
    let sum = |bytes: u8| Ok(Algorithm::Sum { bytes, init: init(bytes)?, complement });
    match name {
        "sum8" => sum(1),
        "sum16" => sum(2),
        "sum32" => sum(4),
        "xor8" => Ok(Algorithm::Xor { init: init(1)?.to_le_bytes()[0], complement }),
        "fletcher16" => match &keys.modulus {
            Some(given) if !matches!(given.value, 255 | 256) => {
                fail(given.span, "`modulus` is 255 or 256", "sums that simply wrap in a byte have 256")
            }
            modulus => Ok(Algorithm::Fletcher { modulus: modulus.given().unwrap_or(255) }),
        },
        "lrc" | "LRC" | "bcc" | "BCC" => {
            let hint = "it is most often `xor8`, or else `sum8` with `complement: twos`";
            fail(span, format!("manuals mean several checksums by `{name}`"), hint)
        }
        _ => match (crc_catalogue::find(name), crc_catalogue::readings(name)) {
            (Some(crc), _) => Ok(crc),
            (None, Some(readings)) => fail(
                span,
                format!("manuals mean several CRCs by `{name}`"),
                format!("it is most often one of {readings}"),
            ),
            (None, None) => {
                let hint = match checker.report.suggest(name, SIMPLE.into_iter().chain(crc_catalogue::names())) {
                    near if near.ends_with('?') => near,
                    _ => format!(
                        "write `{}`, a CRC's name such as `CRC-16/MODBUS`, or its parameters",
                        SIMPLE.join("`, `")
                    ),
                };
                fail(span, format!("unknown algorithm `{}`", excerpt(name)), hint)
            }
        },
    }
}

fn by_parameters(keys: &raw::Crc) -> Checked<Algorithm> {
    let width = keys.width.as_ref().ok_or(Stop::Reported)?;
    if !(1..=64).contains(&width.value) {
        return fail(width.span, "a CRC has 1 to 64 bits", "give the degree of its polynomial");
    }
    let width = width.value;
    if let Some(poly) = keys.poly.as_ref().filter(|poly| poly.value.is_multiple_of(2)) {
        return fail(
            poly.span,
            "a CRC's polynomial is odd",
            "this one may be reflected: write its bits in the other order",
        );
    } else if let Some(poly) = keys.poly.as_ref().filter(|poly| poly.checked_shr(width.into()) == Some(1)) {
        let hint = format!("write `{:#X}`", poly.value ^ 1 << width);
        return fail(poly.span, "`poly` is written without its top bit", hint);
    }
    Ok(Algorithm::Crc {
        name: None,
        width,
        poly: within(keys.poly.as_deref(), width)?,
        init: within(keys.init.as_deref(), width)?,
        reflect_in: keys.reflect_in.given() == Some(true),
        reflect_out: keys.reflect_out.given() == Some(true),
        xor_out: within(keys.xor_out.as_deref(), width)?,
    })
}

fn within<T: Copy + Into<i128>>(key: Option<&At<T>>, width: u8) -> Checked<u64> {
    key.map_or(Ok(0), |given| check_fits(given.value.into(), width, given.span))
}

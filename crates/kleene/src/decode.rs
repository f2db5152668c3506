//! From bytes to text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use tree_core::{Diagnostic, DiagnosticKind, Parsed};

/// The text of a file, however an editor saved it.
///
/// A byte-order mark is followed, and UTF-16 is also recognised without one. Other bytes are UTF-8
/// if they are valid as that, and otherwise Windows-1252, with a note.
///
/// ```
/// assert_eq!(kleene::decode(b"\xff\xfea\0".to_vec())?.value, "a");
/// assert_eq!(kleene::decode(b"caf\xe9".to_vec())?.value, "café");
/// # Ok::<(), kleene::Diagnostic>(())
/// ```
///
/// # Errors
///
/// If the bytes are binary data, or UTF-16 or UTF-32 that is damaged.
pub fn decode(mut bytes: Vec<u8>) -> Result<Parsed<String>, Diagnostic> {
    const SAMPLE: usize = 4096;
    let mut warnings = Vec::new();
    let wide = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => Some(utf32(&bytes[4..], u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, ..] => Some(utf32(&bytes[4..], u32::from_be_bytes)),
        [0xff, 0xfe, ..] => Some(utf16(&bytes[2..], UTF_16LE)),
        [0xfe, 0xff, ..] => Some(utf16(&bytes[2..], UTF_16BE)),
        _ => unmarked_utf16(&bytes[..bytes.len().min(SAMPLE)])
            .map(|encoding| utf16(&bytes, encoding)),
    };
    let mut text = match wide {
        Some(text) => text.ok_or_else(|| {
            binary().with_help("it starts like UTF-16 or UTF-32 text, but is cut short or damaged")
        })?,
        None => {
            if bytes.starts_with(b"\xef\xbb\xbf") {
                bytes.drain(..3);
            }
            match String::from_utf8(bytes) {
                Ok(text) => text,
                Err(error) if error.as_bytes().contains(&0) => return Err(binary()),
                Err(error) => {
                    warnings.push(
                        Diagnostic::new("the text is not valid UTF-8, and is read as Windows-1252")
                            .with_kind(DiagnosticKind::Note),
                    );
                    WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
                }
            }
        }
    };
    let sample = &text.as_bytes()[..text.len().min(SAMPLE)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=31)).count();
    if 16 * controls > sample.len() {
        return Err(binary());
    }
    // DOS editors end a file with Ctrl-Z, and old Macintosh ones end a line with a carriage return.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if has_bare_returns(&text) {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(Parsed::new(text, warnings))
}

/// Whether some line ends in a carriage return alone. One inside the quotes of an expression does
/// not count, since it is part of a name.
fn has_bare_returns(text: &str) -> bool {
    let is_bare = |at: usize| !text[at + 1..].starts_with('\n');
    if !text.match_indices('\r').any(|(at, _)| is_bare(at)) {
        return false;
    }
    let (mut is_quoted, mut is_escaped) = (false, false);
    let is_outside = |(at, byte): (usize, u8)| {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        byte == b'\r' && !is_quoted && is_bare(at)
    };
    text.bytes().enumerate().any(is_outside) || is_quoted
}

fn binary() -> Diagnostic {
    Diagnostic::new("this is binary data, not text")
        .with_help("give an automaton, a grammar or an expression; unpack a compressed file first")
}

/// Every format is largely ASCII, which in UTF-16 makes every other byte zero.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let zeros =
        |offset: usize| sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let (more, fewer, encoding) =
        if odd > even { (odd, even, UTF_16LE) } else { (even, odd, UTF_16BE) };
    (8 * more > sample.len() && more > 4 * fewer).then_some(encoding)
}

fn utf16(bytes: &[u8], encoding: &'static Encoding) -> Option<String> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}

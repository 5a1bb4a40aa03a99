//! What a run leaves, besides its trace, to explain its ending.

use crate::solvers::Findings;

#[derive(Debug, Clone, Default)]
pub(super) struct Ending {
    pub findings: Findings,
    /// Why the run could not go on; mostly empty.
    pub failure: String,
}

impl Ending {
    /// Appends it to `packet`, as [`Trace::pack`](super::Trace::pack) does a trace.
    pub fn pack(&self, packet: &mut Vec<f64>) {
        packet.extend(self.findings.list().map(|value| value.unwrap_or(f64::NAN)));
        packet.push(self.failure.len() as f64);
        packet.extend(self.failure.bytes().map(f64::from));
    }

    /// Takes one off the front of `packet`.
    pub fn unpack(packet: &mut &[f64]) -> Option<Self> {
        let values: [f64; 4] = packet.split_off(..4)?.try_into().ok()?;
        let length = *packet.split_off_first()? as usize;
        let bytes = packet.split_off(..length)?.iter().map(|&byte| byte as u8);
        Some(Self {
            findings: Findings::from_list(values.map(|value| (!value.is_nan()).then_some(value))),
            failure: String::from_utf8(bytes.collect()).ok()?,
        })
    }
}

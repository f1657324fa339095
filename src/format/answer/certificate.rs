//! The key `certificate` of a JSON answer. docs/certificate.md specifies it.

use std::fmt::Write;

use serde::Deserialize;

use crate::check::Step;
use crate::format::text::quoted;
use crate::limits::CERTIFICATE_STEPS;

const VERSION: u64 = 1;
/// A split's axis and any double fit in this.
const WORD_BYTES: usize = 64;

#[derive(Deserialize)]
#[serde(expecting = "a certificate, with a `version` and `steps`")]
pub(super) struct StoredCertificate {
    version: u64,
    steps: Option<String>,
}

impl StoredCertificate {
    /// The hints of another version are passed over, since a check needs none.
    pub(super) fn restore(self) -> Result<Option<Vec<Step>>, String> {
        if self.version != VERSION {
            return Ok(None);
        }
        let text = self.steps.ok_or("the certificate has no `steps`")?;
        if text.split_ascii_whitespace().nth(CERTIFICATE_STEPS).is_some() {
            return Err(format!("the certificate has more than {CERTIFICATE_STEPS} steps"));
        }
        let step = |(word, place): (&str, usize)| {
            let step = Some(word).filter(|_| word.len() <= WORD_BYTES).and_then(Step::read);
            step.ok_or_else(|| {
                format!("step {place} of the certificate is damaged: {} is no step", quoted(word))
            })
        };
        text.split_ascii_whitespace().zip(1..).map(step).collect::<Result<_, _>>().map(Some)
    }
}

/// Adds the key at the end of a JSON `answer`.
pub(super) fn append(answer: &mut String, steps: &[Step]) {
    answer.pop();
    *answer += &format!(",\n\"certificate\":{{\"version\":{VERSION},\"steps\":\"");
    for (i, step) in steps.iter().enumerate() {
        // Writing to a string cannot fail.
        let _ = write!(answer, "{}{step}", if i == 0 { "" } else { " " });
    }
    *answer += "\"}}";
}

//! `:assert` fails unless what follows it is true. That is a term, or a command that answers yes or no.

use super::{FrontEnd, Session};
use crate::family::{Assertion, Usage};
use crate::lexer::{Token, Tokens};
use crate::reply::{Content, Reply, Ruling, Verdict};
use crate::source::{Diagnostic, ErrorKind, Result, Span, wording};

impl Session {
    pub(super) fn assert(
        &mut self,
        usage: &Usage,
        tokens: &mut Tokens,
        front_end: &mut dyn FrontEnd,
    ) -> Result<Reply> {
        let start = tokens.offset();
        let assertion = if tokens.peek() == Token::Colon {
            self.require_assertable(tokens.text_at(1), usage)?;
            Assertion::NoTerm(Box::new(self.command(tokens, front_end)?))
        } else {
            self.ask(tokens, front_end, |family, request| family.assertion(request))?
        };
        // An assertion changes nothing.
        self.family_mut().tidy();
        let place = tokens.source.span(start..tokens.consumed());
        match assertion {
            Assertion::Holds { warnings } => Ok(confirmation(warnings)),
            Assertion::Fails { why } => Err(failure(&why, place)),
            Assertion::NoTerm(reply) => {
                if let Some(error) = reply.error {
                    return Err(error);
                }
                let Content::Ruling(ruling) = &reply.content else {
                    return Err(usage.misused("takes a term that has a value"));
                };
                require_truth(ruling, place)?;
                Ok(confirmation(reply.warnings))
            }
        }
    }

    fn require_assertable(&self, command_name: &str, assert: &Usage) -> Result<()> {
        let asked = self.find_command(command_name)?.usage;
        if asked.can_be_asserted {
            return Ok(());
        }
        let assertable = self.commands().into_iter().filter(|command| command.usage.can_be_asserted);
        let mut forms: Vec<String> = assertable.map(|command| format!(":{} …", command.usage.name)).collect();
        forms.sort();
        let forms = wording::listing(forms, "or");
        Err(assert.misused(&format!("takes a term, {forms}, and not `:{}`", asked.name)))
    }
}

fn require_truth(ruling: &Ruling, place: Span) -> Result<()> {
    let reason = match &ruling.reason {
        Some(reason) => format!(": {reason}"),
        None => String::new(),
    };
    match ruling.verdict {
        Verdict::True | Verdict::Proved { .. } => Ok(()),
        Verdict::False | Verdict::Refuted => {
            Err(failure(&format!("it is {}{reason}", ruling.verdict.word()), place))
        }
        Verdict::Unknown => {
            Err(Diagnostic::new(ErrorKind::Unproved, format!("the assertion is undecided{reason}"))
                .label(place, "neither proved nor refuted"))
        }
    }
}

fn confirmation(warnings: Vec<String>) -> Reply {
    Reply::from(Verdict::True).confirming().warn(warnings)
}

fn failure(why: &str, place: Span) -> Diagnostic {
    Diagnostic::new(ErrorKind::Wrong, format!("the assertion fails: {why}")).label(place, "not true")
}

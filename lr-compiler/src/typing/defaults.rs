//! Adds the defaults of a statement's templates, once all else has been described.

use lr_runtime::internal::graph::{Failure, Outcome};

use super::describer::{DefaultValue, Describer};

impl<'a> Describer<'a> {
    /// Those of outer templates come first. Within a level the order does not matter, since two that
    /// each fit and clash with each other are an error.
    pub fn add_defaults(&mut self) -> Outcome {
        while let Some(level) = self.defaults.iter().map(|default| default.level).min() {
            self.unifier.settle()?;
            let mut fitting = Vec::new();
            for default in Vec::from_iter(
                self.defaults
                    .extract_if(.., |default| default.level == level),
            ) {
                fitting.extend(self.fits(&[default])?.then_some(default));
            }
            for (index, &default) in fitting.iter().enumerate() {
                if !self.fits(&fitting[..=index])? {
                    let mut rivals = fitting[..index].iter().copied();
                    let rival = rivals.find(|&rival| self.fits(&[rival, default]) == Ok(false));
                    self.rival_defaults = Some([rival.unwrap_or(fitting[0]).span, default.span]);
                    return Err(Failure::Clash);
                }
            }
            fitting
                .into_iter()
                .try_for_each(|default| self.add_default(default))?;
        }
        Ok(())
    }

    fn fits(&self, defaults: &[DefaultValue<'a>]) -> Outcome<bool> {
        let mut trial = self.trial();
        match defaults
            .iter()
            .try_for_each(|&default| trial.add_default(default))
            .and_then(|()| trial.unifier.settle())
        {
            Ok(()) => Ok(true),
            Err(Failure::Clash) => Ok(false),
            Err(Failure::Limit) => Err(Failure::Limit),
        }
    }

    fn add_default(&mut self, default: DefaultValue<'a>) -> Outcome {
        // What a rule's input says is no mention of its output.
        let mentions = self.mentions.take_if(|_| !default.is_in_output);
        let outcome = self.add(default.at, default.term);
        self.mentions = self.mentions.take().or(mentions);
        outcome
    }
}

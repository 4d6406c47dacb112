//! Reads a trace in the paper's LaTeX, such as `\tilde{\rho}^{3}_1\rho^3_1`.

/// What may stand between events, or around them all, and means nothing.
const LAYOUT: [&str; 6] = ["epsilon", "varepsilon", "quad", "qquad", "allowbreak", "nonumber"];

peg::parser! {
    grammar trace() for str {
        pub rule events() -> Vec<String> = gap() name_and_equals()? events:(own:event() gap() { own })* { events }

        rule name_and_equals() = (['s' | 't'] gap() "=" gap())+

        rule gap() = quiet!{ (
            [' ' | '\t' | '\n' | '\r' | '&' | '$' | ',' | '.']
            / "\\" ['\\' | ' ' | ',' | ';' | '!' | '(' | ')' | '[' | ']']
            / ("\\begin" / "\\end") "{" [^'}']* "}"
            / word:command() {? if LAYOUT.contains(&word) { Ok(()) } else { Err("layout") } }
        )* }

        rule command() -> &'input str = "\\" word:$(['a'..='z' | 'A'..='Z']+) { word }

        rule event() -> String
            = letter:letter() " "* first:script()? second:script()? {
                let of = |sign| [first, second].into_iter().flatten().find(|&(own, _)| own == sign).map(|(_, text)| text.trim());
                // The paper writes `i` for any aircraft.
                let number = of('_').filter(|text| !["", "i"].contains(text)).map(|text| format!("_{text}"));
                format!("{letter}{}{}", of('^').unwrap_or_default(), number.unwrap_or_default())
            }
            / other:$([_] [^'\\' | ' ' | '\t' | '\n' | '\r' | '&' | '$' | ',']*) { other.to_owned() }

        rule letter() -> String
            = ("\\tilde" / "\\widetilde") " "* letter:letter_or_group() { format!("~{letter}") }
            / letter:letter_or_group() { letter.to_owned() }

        rule letter_or_group() -> &'input str
            = "\\mathrm{" word:$(['a'..='z']+) "}" { word }
            / "{" " "* word:command() " "* "}" { word }
            / command()

        rule script() -> (char, &'input str)
            = sign:['^' | '_'] text:("{" text:$([^'}']*) "}" { text } / $(['0'..='9']+) / $("i")) { (sign, text) }
    }
}

/// The events by their plain names, such as `~rho3_1`. What is not understood stays as it is, to be refused by name.
pub fn events(latex: &str) -> Vec<String> {
    trace::events(latex).unwrap_or_else(|_| vec![latex.to_owned()])
}

//! Text and documents for plain pdflatex.

use std::io::{self, Write};

use crate::base::text::{GREEK, SUBSCRIPTS, SUPERSCRIPTS};

/// The signs in our own words and pictures, as mathematics. They need `amssymb`.
#[rustfmt::skip]
const SIGNS: [(char, &str); 27] = [
    ('✓', r"\checkmark"), ('✗', r"\times"), ('×', r"\times"), ('±', r"\pm"), ('−', "-"), ('≠', r"\neq"), ('≈', r"\approx"),
    ('≤', r"\leq"), ('≥', r"\geq"), ('∞', r"\infty"), ('→', r"\rightarrow"), ('⇒', r"\Rightarrow"), ('↑', r"\uparrow"),
    ('↓', r"\downarrow"), ('▸', r"\triangleright"), ('⊘', r"\oslash"), ('●', r"\bullet"), ('○', r"\circ"), ('·', r"\cdot"),
    ('⁻', "^-"), ('⚠', r"\triangle\mkern-11mu\raisebox{.1ex}{\scalebox{.7}{!}}\mkern6mu"), ('<', "<"), ('>', ">"), ('|', "|"),
    ('{', r"\{"), ('}', r"\}"), ('~', r"\sim"),
];

/// Text that typesets as itself. A character that pdflatex has no glyph for becomes its code point.
pub fn escaped(text: &str) -> String {
    const TILDE: char = '\u{303}';
    let (mut chars, mut typeset) = (text.chars().peekable(), String::new());
    while let Some(c) = chars.next() {
        let digit_in = |script: &[char; 10], c: char| script.iter().position(|&digit| digit == c);
        // A superscript and the subscript after it stand one above the other.
        if digit_in(&SUPERSCRIPTS, c).or(digit_in(&SUBSCRIPTS, c)).is_some() {
            let mut scripts = vec![c];
            for script in [SUPERSCRIPTS, SUBSCRIPTS].iter().skip(usize::from(SUBSCRIPTS.contains(&c))) {
                scripts.extend(std::iter::from_fn(|| chars.next_if(|next| script.contains(next))));
            }
            let digits =
                |script| String::from_iter(scripts.iter().filter_map(|&c| Some(digit_in(script, c)?.to_string())));
            typeset += &format!("$^{{{}}}_{{{}}}$", digits(&SUPERSCRIPTS), digits(&SUBSCRIPTS))
                .replace("^{}", "")
                .replace("_{}", "");
            continue;
        }
        let greek = GREEK.iter().find(|&&(_, letter)| letter == c).map(|(name, _)| format!("\\{name}"));
        let greek = greek.map(|name| if chars.next_if_eq(&TILDE).is_some() { format!("\\tilde{name}") } else { name });
        let sign = SIGNS.iter().find(|&&(sign, _)| sign == c).map(|(_, command)| format!("{{{command}}}"));
        typeset += &match greek.or(sign) {
            Some(math) => format!("${math}$"),
            // TeX would join these to the next character.
            _ if "-'!?".contains(c) && chars.peek().is_some_and(|next| "-'‘".contains(*next)) => format!("{c}{{}}"),
            _ if c.is_ascii_alphanumeric() || " .,:;()/+=@'-!?’‘“”–—…".contains(c) => c.to_string(),
            _ if "_%&#".contains(c) => format!("\\{c}"),
            _ if "[]*".contains(c) => format!("{{{c}}}"),
            _ if c.is_ascii_graphic() => format!("\\texttt{{\\symbol{{{}}}}}", u32::from(c)),
            _ if ('À'..='ž').contains(&c) && !"ÐÞðþ÷ĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(c) => {
                c.to_string()
            }
            _ => format!("{{[U+{:04X}]}}", u32::from(c)),
        };
    }
    typeset
}

/// One line that TeX skips, whatever `text` holds.
pub fn comment(text: &str) -> String {
    format!("% {}", text.replace(char::is_control, " "))
}

/// A document of one page, which is cropped to `picture` and the `notes` under it.
pub fn document(
    packages: &str,
    notes: &[String],
    out: &mut dyn Write,
    picture: &dyn Fn(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(
        out,
        "\\documentclass{{article}}\n{packages}\n\\newsavebox\\drawing\n\\begin{{document}}\n\\begin{{lrbox}}{{\\drawing}}%"
    )?;
    writeln!(out, "% The picture can be pasted into any document that has the packages above.")?;
    picture(out)?;
    writeln!(out, r"\end{{lrbox}}")?;
    writeln!(
        out,
        r"\setbox0=\vbox{{\hsize=\wd\drawing \parindent=0pt \parskip=3pt \footnotesize\raggedright\hbox{{\usebox\drawing}}"
    )?;
    notes.iter().try_for_each(|note| writeln!(out, "{}\\par", escaped(note)))?;
    writeln!(
        out,
        r"}}\hoffset=-1in \voffset=-1in \pdfpagewidth=\dimexpr\wd0+4mm\relax \pdfpageheight=\dimexpr\ht0+\dp0+4mm\relax"
    )?;
    writeln!(out, "\\shipout\\vbox{{\\kern2mm\\hbox{{\\kern2mm\\box0}}}}\n\\end{{document}}")
}

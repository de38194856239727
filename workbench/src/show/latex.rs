//! Text and trees for LaTeX. Text needs no package and no font encoding; a tree needs `forest`.

use super::tree::Picture;
use crate::budget::Budget;
use crate::failure::Outcome;

const MATHEMATICS: &str = "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta
    ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi χ chi ψ psi
    ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega → rightarrow
    ← leftarrow ↔ leftrightarrow ⇒ Rightarrow ⇔ Leftrightarrow ↑ uparrow ∧ wedge ∨ vee ¬ neg ∀ forall
    ∃ exists ∈ in ∪ cup ∩ cap ∅ emptyset ⊥ bot ⊤ top ⊢ vdash ⊣ dashv × times ÷ div · cdot ∘ circ
    • bullet ± pm ≤ leq ≥ geq ≠ neq ≡ equiv ⟨ langle ⟩ rangle … ldots";

/// LaTeX that prints the text as it is, but for a lone `->` or `=>`, which is an arrow.
pub fn escape(text: &str) -> String {
    let words = text.split(' ').map(|word| match word {
        "->" => r"$\rightarrow$".to_owned(),
        "=>" => r"$\Rightarrow$".to_owned(),
        _ => escape_word(word),
    });
    Vec::from_iter(words).join(" ")
}

fn escape_word(word: &str) -> String {
    // An apostrophe after a name is a prime, unless the word has opened a quote.
    let before = word.split('\'').next().unwrap_or_default();
    let has_primes = before.ends_with(|c: char| c.is_alphanumeric() || c == '>');
    let mut text = String::new();
    for c in word.chars() {
        let is_prime = c == '\'' && has_primes;
        match c {
            '#' | '%' | '&' => text.extend(['\\', c]),
            '_' => text += r"\_",
            '{' | '}' | '$' => text += &format!(r"$\{c}$"),
            '<' | '>' | '|' => text += &format!("${c}$"),
            _ if is_prime && text.ends_with("'$") => text.insert(text.len() - 1, c),
            _ if is_prime => text += "$'$",
            '\'' => text += r"{\ttfamily\char13}",
            '`' => text += r"{\ttfamily\char18}",
            '\\' | '"' | '~' | '^' => text += &format!(r"{{\ttfamily\char{}}}", c as u32),
            // After `\\` these would be its arguments, and two hyphens would be a dash.
            '[' | ']' | '*' => text.extend(['{', c, '}']),
            '-' | ',' if text.ends_with(c) => text.extend(['{', '}', c]),
            ' '..='~' => text.push(c),
            '₀'..='₉' => text += &format!("$_{}$", c as u32 - '₀' as u32),
            'À'..='ÿ' if c.is_alphabetic() && !"ÐðÞþ".contains(c) => text.push(c),
            _ => text += &beyond_latin(c),
        }
    }
    text
}

fn beyond_latin(c: char) -> String {
    let mut table = MATHEMATICS.split_whitespace();
    if let Some(name) = table.position(|it| it.starts_with(c)).and_then(|_| table.next()) {
        return format!(r"${{\{name}}}$");
    }
    let code = format!("U+{:04X}", c as u32);
    // XeTeX and LuaTeX read any character, and pdfTeX stops at one that its fonts lack.
    let is_visible = c.escape_debug().len() == 1;
    if is_visible { format!(r"\ifdefined\Umathcode {c}\else {code}\fi{{}}") } else { code }
}

/// A `forest` environment, with a line for each node.
pub fn tree(picture: &Picture, budget: &Budget) -> Outcome<String> {
    const MOST_INDENTS: usize = 40;
    let mut text = String::from("% needs \\usepackage{forest}\n\\begin{forest}");
    // `None` closes a node.
    let (mut pending, mut depth) = (vec![Some(0)], 0);
    while let Some(next) = pending.pop() {
        let Some(node) = next else {
            text.push(']');
            depth -= 1;
            continue;
        };
        let label = escape(picture.labels[node]);
        budget.store(MOST_INDENTS + label.len())?;
        text += &format!("\n{}[{{{label}}}", "  ".repeat(depth.min(MOST_INDENTS)));
        depth += 1;
        pending.push(None);
        pending.extend(picture.children[node].iter().rev().copied().map(Some));
    }
    Ok(text + "\n\\end{forest}\n")
}

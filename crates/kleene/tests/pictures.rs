//! Drawings, LaTeX and the page. The ignored tests need Graphviz and pdflatex; CI runs them.
#![cfg(feature = "cli")]

mod common;

use std::collections::BTreeSet;

use common::{HOSTILE, Sandbox};

const SUBJECTS: [&str; 4] = ["automaton", "graph", "expression", "tree"];

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("hostile.tmb", HOSTILE).write("empty.tmb", "Final States Transitions");
    sandbox
}

#[test]
fn the_papers_automaton_and_its_graph() {
    insta::assert_snapshot!(
        sandbox().transcript(&["draw paper.tmb", "draw paper.tmb --show graph"])
    );
}

#[test]
fn the_format_follows_the_extension_and_every_run_draws_the_same() {
    let sandbox = sandbox();
    for (extension, format, start) in
        [("svg", "svg", "<svg "), ("gv", "dot", "digraph"), ("tex", "tikz", "\\begin{tikzpicture}")]
    {
        for subject in SUBJECTS {
            sandbox.output(&format!("draw paper.tmb --show {subject} -o out.{extension}"));
            let drawing = sandbox.read(&format!("out.{extension}"));
            assert!(drawing.starts_with(start) && !drawing.contains("NaN"));
            assert_eq!(
                drawing,
                sandbox.output(&format!("draw paper.tmb --show {subject} --to {format}"))
            );
        }
        assert!(sandbox.output(&format!("draw empty.tmb --to {format}")).starts_with(start));
    }
}

#[test]
fn names_stay_text_in_svg_and_html() {
    let sandbox = sandbox();
    let svg = sandbox.output("draw hostile.tmb --to svg");
    assert!(
        [">&lt;script&gt;<", ">a&quot;b<", ">\\end<", ">{&amp;amp;#^~<"]
            .iter()
            .all(|name| svg.contains(name))
    );
    assert_eq!((svg.matches("<script").count(), svg.matches("</svg>").count()), (0, 1));
    let page = sandbox.output("explain hostile.tmb --effort fast");
    assert_eq!(
        (page.matches("<script").count(), page.matches("<svg").count()),
        (1, page.matches("</svg>").count())
    );
}

#[test]
fn the_page_has_the_solvers_own_steps() {
    let sandbox = sandbox();
    for options in ["", "--method paper", "--form shared"] {
        let steps = sandbox.output(&format!("expr paper.tmb --steps {options}"));
        let numbered =
            steps.lines().filter(|line| line.starts_with("# ") && !line.starts_with("#  ")).count();
        assert_eq!(
            sandbox
                .output(&format!("explain paper.tmb {options}"))
                .matches("<article class=step")
                .count(),
            numbered
        );
    }
    assert!(sandbox.output("explain empty.tmb").contains("The language is empty."));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_accepts_the_dot() {
    let sandbox = sandbox();
    for (file, subject) in ["paper.tmb", "hostile.tmb"]
        .into_iter()
        .flat_map(|file| SUBJECTS.map(|subject| (file, subject)))
    {
        let ran = sandbox
            .shell(&format!("kleene draw {file} --show {subject} -o out.dot && dot -Tsvg out.dot"));
        assert_eq!((ran.exit, ran.stderr), (0, String::new()), "{file} {subject}");
    }
    let svg = sandbox.shell("kleene draw hostile.tmb | dot -Tsvg").stdout;
    assert!(
        [">&lt;script&gt;<", ">a&quot;b<", ">\\end<", ">{&amp;amp;#^~<"]
            .iter()
            .all(|name| svg.contains(name)),
        "{svg}"
    );
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn pdflatex_compiles_the_latex_and_the_tikz() {
    let sandbox = sandbox();
    let compiled = |arguments: &str| {
        let ran = sandbox.shell(&format!(
            "kleene {arguments} --standalone -o out.tex && pdflatex -halt-on-error out.tex"
        ));
        assert_eq!(ran.exit, 0, "{arguments}\n{}{}", ran.stderr, ran.stdout);
        sandbox.shell("pdftotext out.pdf -").stdout
    };
    assert!(compiled("expr paper.tmb --method paper --steps --to latex").contains("Contract"));
    for subject in SUBJECTS {
        assert_eq!(
            compiled(&format!("draw paper.tmb --show {subject} --to tikz"))
                .matches('\u{c}')
                .count(),
            1,
            "one page"
        );
    }
    for arguments in
        ["solve hostile.tmb --effort fast --steps --to latex", "draw hostile.tmb --to tikz"]
    {
        let text = compiled(arguments);
        assert!(
            ["<script>", "a\"b", "\\end", "q_%$", "{&amp;#^~", "é"]
                .iter()
                .all(|name| text.contains(name)),
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn no_line_of_latex_runs_off_the_page() {
    let (word, name) = ("word".repeat(50), "é_木".repeat(60));
    let inputs = [
        format!("{}a{}", "successor(".repeat(40), ")".repeat(40)),
        format!("{}a{}", "f(".repeat(400), ")".repeat(400)),
        format!("f(x){} .x a", "*x".repeat(200)),
        format!("X = {word}(X) + \"{name}\"(Y{word})  Y{word} = a + g(Y{word}, X)"),
        format!("f({word})*{word} .{word} q{}", "1".repeat(200)),
        (0..300).map(|n| format!("symbol{n}(a, b)")).collect::<Vec<_>>().join(" + "),
    ];
    let sandbox = sandbox();
    for input in inputs {
        let ran = sandbox.write("in.rte", &input).shell(
            "kleene solve in.rte --method paper --steps --to latex --standalone -o out.tex \
             && pdflatex -halt-on-error out.tex",
        );
        assert!(
            ran.exit == 0 && !ran.stdout.contains("Overfull"),
            "{input}\n{}{}",
            ran.stderr,
            ran.stdout
        );
    }
}

#[test]
fn the_page_opens_with_the_answer() {
    let page = sandbox().output("explain paper.tmb");
    let parts =
        ["As one expression", "As equations", "✓ Verified", ">f(b, a)</figcaption>", "id=step-1"];
    assert!(parts.map(|part| page.find(part).expect(part)).is_sorted());
}

#[test]
fn words_get_their_diagram_and_the_classroom_solution() {
    let sandbox = sandbox();
    sandbox.write(
        "abb.mata",
        "@NFA-explicit\n%Initial p\n%Final s\np a p\np b p\np c p\np a q\nq b r\nr b s\n",
    );
    let dot = sandbox.output("draw abb.mata");
    assert!(dot.contains("doublecircle") && dot.contains("label=\"a, b, c\""), "{dot}");
    assert_eq!(sandbox.write("abb.dot", dot).output("equiv abb.dot abb.mata"), "yes\n");

    let steps = sandbox.output("regex abb.mata --method paper --steps");
    let page = sandbox.output("explain abb.mata");
    for caption in ["Arden's lemma on", "Substitute"] {
        assert!(steps.contains(caption));
        assert_eq!(page.matches(caption).count(), steps.matches(caption).count());
    }
    assert!(page.contains("✓ Verified") && page.contains("<code>abb</code> <code>aabb</code>"));
    let short = sandbox.output("explain abb.mata --max-page 20");
    assert!(short.contains("too long for a page") && short.contains("<pre>(a+b+c)*abb</pre>"));
}

/// The text of some HTML or SVG, without its tags.
fn text_of(html: &str) -> String {
    format!(">{html}").split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect()
}

/// The text between each `start` and the next `end`.
fn texts_between(html: &str, start: &str, end: &str) -> Vec<String> {
    let inside = |rest: &str| text_of(rest.split(end).next().unwrap().split_once('>').unwrap().1);
    html.split(start).skip(1).map(inside).collect()
}

fn section<'a>(page: &'a str, id: &str) -> &'a str {
    page.split_once(&format!("<section id={id}>")).unwrap().1.split("</section>").next().unwrap()
}

#[test]
fn the_answer_the_steps_and_the_picture_share_their_names() {
    let variables = |html: &str| -> BTreeSet<String> {
        texts_between(html, "<mrow class=variable", "</mrow>").into_iter().collect()
    };
    for options in ["", "--method paper", "--effort fast"] {
        let page = sandbox().output(&format!("explain paper.tmb {options}"));
        let steps = variables(section(&page, "steps"));
        let headers = texts_between(section(&page, "automaton"), "fill-opacity", "</text>");
        let states: BTreeSet<_> = headers.iter().map(|name| name.trim().to_owned()).collect();
        assert!(states.len() >= 3 && states.is_subset(&steps), "{options}: {states:?} {steps:?}");
        for id in ["result", "components"] {
            let names = variables(section(&page, id));
            assert!(names.len() >= 3 && names.is_subset(&steps), "{options}: {names:?} {steps:?}");
        }
    }
}

#[test]
fn each_highlight_is_a_whole_subexpression() {
    let sandbox = sandbox();
    for input in ["paper.tmb", "paper.tmb --method paper", "'regex:(ab|ba)*(c|a(bc)*)+'"] {
        let page = sandbox.shell(&format!("kleene explain {input}")).stdout;
        let marks = texts_between(section(&page, "steps"), "<mark", "</mark>");
        assert!(marks.len() > 8, "{input}");
        for mark in marks {
            let mut depth = 0;
            for c in mark.chars() {
                depth += i32::from(c == '(') - i32::from(c == ')');
                assert!(depth > 0 || (depth == 0 && c != ','), "{input}: {mark}");
            }
            let has_loose_end = mark.starts_with(['+', '·', '∗']) || mark.ends_with('+');
            assert!(depth == 0 && !has_loose_end, "{input}: {mark}");
        }
    }
}

#[test]
fn ardens_lemma_shows_its_parts_before_and_after() {
    let sandbox = sandbox();
    sandbox.write("lists.rte", "List = nil + cons(a, List) + skip(List)");
    sandbox.write("loop.mata", "@NFA-explicit\n%Initial X\n%Final Y\nX a X\nX b X\nX c Y\n");
    for (input, a, b) in
        [("lists.rte --method paper", "(cons(a,x1)+skip(x1))", "nil"), ("loop.mata", "(a+b)", "c")]
    {
        let page = sandbox.output(&format!("explain {input}"));
        assert_eq!(texts_between(&page, "<mark data-part=A", "</mark>"), [a, a]);
        assert_eq!(texts_between(&page, "<mark data-part=B", "</mark>"), [b, b]);
    }
}

#[test]
fn the_page_of_an_egraph_has_the_names_of_its_equations() {
    let sandbox = sandbox();
    let node = |id: u8, op: &str, children: &str, class: u8| {
        format!(r#""n{id}": {{"op": "{op}", "children": [{children}], "eclass": "{class}"}}"#)
    };
    let nodes = [
        node(0, "x", "", 0),
        node(1, "0", "", 1),
        node(2, "+", r#""n0", "n1""#, 0),
        node(3, "pow", r#""n0", "n0""#, 2),
        node(4, "+", r#""n3", "n1""#, 2),
    ];
    sandbox.write(
        "e.json",
        format!(r#"{{"nodes": {{{}}}, "root_eclasses": ["2"]}}"#, nodes.join(",")),
    );
    let page = sandbox.output("explain e.json");
    let result = section(&page, "result");
    assert_eq!(
        texts_between(result, "<div class=\"equation \" data-defines", "<mo"),
        ["L", "X", "Zero"]
    );
    assert!(result.contains(">&quot;+&quot;</mi>"), "the symbol `+` looks like a union");
}

#[test]
fn the_page_for_words_follows_an_order() {
    let sandbox = sandbox();
    sandbox.write("ring.mata", "@NFA-explicit\n%Initial X\n%Final X\nX a Y\nY b Z\nZ c X\n");
    for first in ["Y", "Z"] {
        let page = sandbox.output(&format!("explain ring.mata --order {first}"));
        let captions = texts_between(section(&page, "steps"), "<h3", "</h3>");
        assert_eq!(captions[1], format!("2. Substitute {first}"));
    }
}

#[test]
fn the_syntax_tree_of_a_regular_expression_has_its_own_operators() {
    let sandbox = sandbox();
    sandbox.write("loop.mata", "@NFA-explicit\n%Initial X\n%Final Y\nX a X\nX b Y\n");
    for (input, labels) in [
        ("'regex:(a|b)*[0-9]{2,3}c?'", "· ∗ | a b {2,3} [0-9] ? c"),
        ("'textbook:(a+ε)b*'", "· + a ε ∗ b"),
        (r"'re:(?i)a\b.'", r"· [Aa] \\b ."),
        ("loop.mata", "· ∗ a b"),
    ] {
        let dot = sandbox.shell(&format!("kleene draw {input} --show expression")).stdout;
        let drawn = dot.split("label=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
        assert_eq!(drawn.collect::<Vec<_>>().join(" "), labels);
    }
    let page = sandbox.output("explain loop.mata");
    assert_eq!(texts_between(section(&page, "result"), "<text", "</text>"), ["•", "∗", "a", "b"]);
}

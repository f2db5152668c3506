//! Writes a figure as TikZ that a person can edit: styles first, then named nodes, then edges
//! between those names. It uses no TikZ library, and sets names as the formulas do.

use std::collections::{BTreeSet, HashSet};
use std::fmt::{self, Display, Formatter};

use tree_core::internal::IdVec;
use tree_expr::internal::{self, MathName, TextName};

use crate::figure::text::{FONT_SIZE, Span, is_number, letters, plain};
use crate::figure::{Colour, Edge, Figure, Node, NodeId, Shape};
use crate::layout::{Course, LOOP, LOOP_CONTROLS, Label, Layout, Point, Rect, Side};

/// The longest side of a picture, in ems. TeX cannot measure more than about 16,000 points, and an
/// em has up to 12.
const LONGEST_SIDE: f64 = 1300.0;

/// The styles of nodes. A picture defines those that it uses. None has a parameter, since a Beamer
/// frame cannot hold `#1`.
const STYLES: [(&str, &str); 7] = [
    ("state", "draw, circle, minimum size=2.4em, inner sep=1pt"),
    ("long state", "draw, rounded corners=1.1em, minimum height=2.3em, inner xsep=0.7em"),
    ("final", "double, double distance=1.3pt, outer sep=1.3pt"),
    (
        "rules",
        "rounded corners=2pt, inner xsep=0.5em, inner ysep=0.15em, path picture={\n    \
         \\fill[pgfstrokecolor!14, sharp corners] (path picture bounding box.north west)\n      \
         rectangle ([yshift=-1.45em]path picture bounding box.north east);}",
    ),
    ("operator", "draw=gray, fill=black!7, rounded corners=2pt, minimum size=1.5em, inner sep=2pt"),
    ("symbol", "minimum height=1.4em, inner sep=2pt"),
    ("letters", "align=center, inner sep=0.3em"),
];

/// Displays a whole LaTeX document around `body`, such as [`System::latex`](tree_eqsys::System::latex)
/// gives. pdfLaTeX compiles it, whatever characters the names hold.
pub fn latex_document(body: &dyn Display) -> impl Display {
    internal::latex_document("", body)
}

impl Figure {
    /// Displays the figure as a `tikzpicture` with named nodes, which needs no TikZ library. Its
    /// lengths are in ems, so it grows with the font around it.
    pub fn tikz(&self) -> impl Display {
        let layout = self.layout();
        fmt::from_fn(move |f| Picture::new(&layout).fmt(f))
    }

    /// Displays a whole LaTeX document, whose one page fits the figure.
    pub fn tikz_document(&self) -> impl Display {
        let layout = self.layout();
        fmt::from_fn(move |f| {
            let picture = Picture::new(&layout);
            let body = format!("\\centering\n{picture}");
            internal::latex_document(&picture.preamble(), &body).fmt(f)
        })
    }
}

/// A name for math mode. A number needs no quotes here, since a picture cannot be read back.
fn math_name(name: MathName<'_>) -> String {
    let (MathName::Symbol(text) | MathName::Variable(text)) = name;
    if is_number(text) { text.to_owned() } else { name.to_string() }
}

/// Text in math mode, with its dollar signs.
fn math(spans: &[Span]) -> String {
    let mut text = String::new();
    for span in spans {
        text += &match span {
            Span::Symbol(name) => math_name(MathName::Symbol(name)),
            Span::Variable(name, None) => math_name(MathName::Variable(name)),
            Span::Variable(name, Some(Colour { name: colour, .. })) => {
                format!("{{\\color{{{colour}}}{}}}", math_name(MathName::Variable(name)))
            }
            Span::Letter(name) if name == "␣" => "\\texttt{\\textvisiblespace}".to_owned(),
            Span::Letter(name) if name.len() == 1 => math_name(MathName::Symbol(name)),
            Span::Letter(name) => format!("\\texttt{{{}}}", TextName(name)),
            Span::Product(constant) => format!("\\cdot_{{{}}}", MathName::Symbol(constant)),
            Span::Closure(constant) => format!("*_{{{}}}", MathName::Symbol(constant)),
            Span::Sign(sign) => String::from(match *sign {
                ", " => ",\\, ",
                "  " => "\\enspace ",
                "{" => "\\{",
                "}" => "\\}",
                "·" => "\\cdot",
                "∗" => "*",
                "ε" => "\\varepsilon",
                "∅" => "\\emptyset",
                other => other,
            }),
        };
    }
    if text.is_empty() { text } else { format!("${text}$") }
}

/// The names of the styles of a node that stands at `place`.
fn styles(node: &Node, place: Rect) -> Vec<&'static str> {
    let state = if place.width > place.height { "long state" } else { "state" };
    match node.shape {
        Shape::Round => vec![state],
        Shape::DoubleRound => vec![state, "final"],
        Shape::Rules { is_final: false } => vec!["rules"],
        Shape::Rules { is_final: true } => vec!["rules", "final"],
        Shape::Box => vec!["operator"],
        Shape::Bare => vec!["symbol"],
        Shape::Start => Vec::new(),
    }
}

/// The anchor of a node on one of its four sides.
fn anchor(side: Side) -> &'static str {
    match side {
        Side::ABOVE => "north",
        Side::BELOW => "south",
        Side::LEFT => "west",
        _ => "east",
    }
}

/// Displays as a `tikzpicture`.
struct Picture<'a> {
    layout: &'a Layout<'a>,
    /// The name by which edges refer to each node.
    names: IdVec<NodeId, String>,
    /// Below 1 if the picture would be too large for TeX.
    scale: f64,
}

impl<'a> Picture<'a> {
    fn new(layout: &'a Layout<'a>) -> Self {
        // A node is named by its label where that is safe. No such label has a hyphen.
        let mut taken = HashSet::new();
        let name = |(id, node): (NodeId, &Node)| {
            let label = plain(std::slice::from_ref(&node.label));
            let is_safe = (1..=24).contains(&label.len())
                && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            if is_safe && taken.insert(label.clone()) {
                return label;
            }
            format!("{}-{}", if is_safe { &label } else { "n" }, id.index())
        };
        let names = layout.figure.nodes.iter_enumerated().map(name).collect();
        let longest = layout.frame.width.max(layout.frame.height) / FONT_SIZE;
        Self { layout, names, scale: (LONGEST_SIDE / longest).min(1.0) }
    }

    fn ems(&self, pixels: f64) -> f64 {
        pixels * self.scale / FONT_SIZE
    }

    /// Coordinates from the bottom left.
    fn at(&self, point: Point) -> String {
        format!("({:.1}, {:.1})", self.ems(point.x), self.ems(self.layout.frame.height - point.y))
    }

    /// The preamble of a document whose one page fits the picture.
    fn preamble(&self) -> String {
        /// The extra width, in points, of a character that is printed as its code, `[U+6728]`.
        const CODE: f64 = 42.0;
        const POINTS_PER_EM: f64 = 10.0;
        let text = self.to_string();
        let codes = text.lines().map(|line| line.chars().filter(|&c| c > 'ÿ').count()).max();
        let frame = self.layout.frame;
        let width = POINTS_PER_EM * self.ems(frame.width) + CODE * codes.unwrap_or(0) as f64;
        let width = width.min(POINTS_PER_EM * LONGEST_SIDE) + 30.0;
        let height = POINTS_PER_EM * self.ems(frame.height) + 30.0;
        format!(
            "\\usepackage{{tikz}}\n\\geometry{{paperwidth={width:.0}pt,paperheight={height:.0}pt,margin=10pt}}\n"
        )
    }

    /// Writes the start of the picture, with its styles and colours.
    fn begin(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Layout { figure, nodes, labels, routes, .. } = self.layout;
        f.write_str("\\begin{tikzpicture}[x=1em, y=1em, >=stealth, semithick")?;
        if self.scale < 1.0 {
            write!(f, ", nodes={{scale={:.4}}}", self.scale)?;
        }
        let placed = figure.nodes.iter().zip(nodes.iter());
        let mut used: HashSet<_> = placed.flat_map(|(node, &place)| styles(node, place)).collect();
        if labels.iter().any(Option::is_some) {
            used.insert("letters");
        }
        for (name, style) in STYLES.iter().filter(|(name, _)| used.contains(name)) {
            write!(f, ",\n  {name}/.style={{{style}}}")?;
        }
        if routes.iter().any(|route| matches!(route.course, Course::Loop(_))) {
            write!(f, ",\n  every loop/.style={{distance={:.2}em}}", self.ems(LOOP_CONTROLS))?;
        }
        f.write_str("]\n")?;
        if figure.nodes.iter().any(|node| matches!(node.label, Span::Variable(..))) {
            f.write_str("  \\providecommand{\\mathbb}{\\mathbf} % if amssymb is not loaded\n")?;
        }
        let colours: BTreeSet<Colour> =
            figure.nodes.iter().filter_map(|node| node.colour).collect();
        for Colour { name, rgb } in colours {
            writeln!(f, "  \\definecolor{{{name}}}{{HTML}}{{{rgb:06X}}}")?;
        }
        Ok(())
    }

    fn node(&self, f: &mut Formatter<'_>, id: NodeId) -> fmt::Result {
        let (node, place) = (&self.layout.figure.nodes[id], self.layout.nodes[id]);
        let mut options = styles(node, place).join(", ");
        if let Some(colour) = node.colour {
            options += &format!(", draw={}", colour.name);
        }
        let label = math(std::slice::from_ref(&node.label));
        write!(f, "  \\node[{options}] ({}) at {} ", self.names[id], self.at(place.centre))?;
        if !matches!(node.shape, Shape::Rules { .. }) {
            return writeln!(f, "{{{label}}};");
        }
        f.write_str("{\\begin{tabular}{@{}r@{}l@{}}\n")?;
        writeln!(f, "    \\multicolumn{{2}}{{c}}{{{label}}} \\\\[0.4em]")?;
        for rule in &node.rules {
            writeln!(f, "    {} & {} \\\\", math(&rule.symbols), math(&rule.children))?;
        }
        f.write_str("  \\end{tabular}};\n")
    }

    fn edge(
        &self,
        f: &mut Formatter<'_>,
        edge: &Edge,
        course: &Course,
        label: Option<&Label>,
    ) -> fmt::Result {
        let (from, to) = (&self.names[edge.from], &self.names[edge.to]);
        let label_on = |leg: usize| match label {
            Some(label) if label.leg == leg => label_node(&edge.lines, label),
            _ => String::new(),
        };
        let mut options = Vec::new();
        if edge.has_arrow {
            options.push("->".to_owned());
        }
        if let Some(colour) = edge.colour {
            options.push(colour.name.to_owned());
        }
        let place = self.layout.nodes[edge.to];
        let path = match course {
            Course::Arc(0) => format!("({from}) --{} ({to})", label_on(0)),
            Course::Arc(degrees) => {
                let side = if *degrees > 0 { "left" } else { "right" };
                format!("({from}) to[bend {side}={}]{} ({to})", degrees.abs(), label_on(0))
            }
            // TikZ aims a loop at the centre, which is too far from the side of a long state.
            Course::Loop(side) if side.down == 0 && place.width > place.height => {
                let (end, reach) = (anchor(*side), self.ems(LOOP_CONTROLS));
                let (out, back, up) =
                    if side.right > 0 { (20, -20, 0.4) } else { (200, 160, -0.4) };
                format!(
                    "([yshift={up}em]{to}.{end}) to[out={out}, in={back}, distance={reach:.2}em]{} \
                     ([yshift={}em]{to}.{end})",
                    label_on(0),
                    -up
                )
            }
            Course::Loop(side) => format!("({from}) to[loop {side}]{} ({to})", label_on(0)),
            Course::Entry(side) => {
                let (x, y) = (f64::from(side.right) * LOOP, f64::from(-side.down) * LOOP);
                let (x, y) = (self.ems(x), self.ems(y));
                format!("({to}.{}) ++({x:.1}, {y:.1}) -- ({to})", anchor(*side))
            }
            Course::Via { bends, rounding } => {
                options.push(format!("rounded corners={:.2}em", 0.9 * self.ems(*rounding)));
                let mut path = format!("({from})");
                for (leg, &bend) in bends.iter().enumerate() {
                    path += &format!(" --{} {}", label_on(leg), self.at(bend));
                }
                format!("{path} --{} ({to})", label_on(bends.len()))
            }
        };
        if options.is_empty() {
            return writeln!(f, "  \\draw {path};");
        }
        writeln!(f, "  \\draw[{}] {path};", options.join(", "))
    }
}

/// The label of an edge, as a node on its path.
fn label_node(lines: &[String], label: &Label) -> String {
    let mut options = format!("letters, {}", label.side);
    if label.time != 0.5 {
        options += &format!(", pos={}", label.time);
    }
    if label.is_opaque {
        options += ", fill=white";
    }
    let lines: Vec<String> = lines.iter().map(|line| math(&letters(line))).collect();
    format!(" node[{options}] {{{}}}", lines.join(" \\\\ "))
}

impl Display for Picture<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Layout { figure, clusters, routes, labels, note, .. } = self.layout;
        self.begin(f)?;
        for cluster in clusters {
            let (near, far) = (self.at(cluster.corner()), self.at(cluster.far_corner()));
            writeln!(f, "  \\draw[gray, dashed, rounded corners] {near} rectangle {far};")?;
        }
        for (id, node) in figure.nodes.iter_enumerated() {
            if node.shape != Shape::Start {
                self.node(f, id)?;
            }
        }
        // An opaque label hides only the lines that were drawn before it.
        let mut edges: Vec<_> = figure.edges.iter().zip(routes).zip(labels).collect();
        edges.sort_by_key(|(_, label)| label.is_some_and(|label| label.is_opaque));
        for ((edge, route), label) in edges {
            self.edge(f, edge, &route.course, label.as_ref())?;
        }
        if let Some((note, centre)) = note {
            writeln!(f, "  \\node at {} {{{note}}};", self.at(*centre))?;
        }
        f.write_str("\\end{tikzpicture}\n")
    }
}

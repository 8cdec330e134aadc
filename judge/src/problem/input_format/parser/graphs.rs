//! Trees and graphs. A line that holds one is repeated for each edge or vertex, so `tree(n), w: 1..9`
//! is `n - 1` lines of three values.

use super::{Parsed, Parser, examples};
use crate::problem::input_format::expression::Operator;
use crate::problem::input_format::{
    Bound, Expression, Field, Graph, Item, Kind, Layout, ListId, Role, Rows, SumBound,
};

const FORMS: [(&str, Layout); 5] = [
    ("graph", Layout::Edges),
    ("tree", Layout::Edges),
    ("parents", Layout::Parents),
    ("children", Layout::Children),
    ("child_lists", Layout::ChildLists),
];

impl Parser<'_> {
    pub fn sees_graph(&self, distance: usize) -> bool {
        FORMS.iter().any(|(name, _)| self.cursor.sees(distance, name))
            && self.cursor.sees(distance + 1, "(")
    }

    /// The position of the token that names a graph, if this line has one.
    pub fn graph_on_this_line(&self) -> Option<usize> {
        let mut line =
            (0..).take_while(|at| !self.cursor.ends_line(*at) && !self.cursor.sees(*at, "{"));
        line.find(|at| self.sees_graph(*at)).map(|at| self.cursor.position + at)
    }

    /// The list must be open before the line's first value, so the graph's arguments are read ahead.
    pub fn graph_line(&mut self, graph_position: usize) -> Parsed<Vec<Item>> {
        let line_start = std::mem::replace(&mut self.cursor.position, graph_position);
        let offset = self.cursor.offset();
        let (graph, rows) = self.graph_arguments()?;
        // `parents(n)` alone is one line, as statements have it.
        let is_inline = graph.layout == Layout::Parents
            && line_start == graph_position
            && self.cursor.ends_line(0);
        self.imply_possible(&graph, &rows.expression);

        self.cursor.position = line_start;
        let list = self.open_list(Rows::Counted(rows), is_inline, offset)?;
        self.format.lists[list].graph = Some(graph);
        let outer_start = std::mem::replace(&mut self.block_start, self.format.fields.len());
        let mut row = Vec::new();
        self.rest_of_line(&mut row)?;
        self.block_start = outer_start;
        if !is_inline {
            self.end_line(&mut row);
        }
        let mut items = vec![self.close_list(list, row)];
        self.end_line(&mut items);
        Ok(items)
    }

    /// `(n)` or `(0..n-1)`, then for a graph the number of edges, then any properties. Also returns the
    /// number of rows.
    fn graph_arguments(&mut self) -> Parsed<(Graph, Bound)> {
        let form = self.cursor.name(examples::TREE)?;
        let layout = FORMS
            .iter()
            .find(|(name, _)| *name == form)
            .map_or(Layout::Edges, |(_, layout)| *layout);
        let is_tree = form != "graph";
        let example = if is_tree { examples::TREE } else { examples::GRAPH };
        self.cursor.advance();
        let given = self.whole_bound()?;
        let (first, last) = if self.cursor.take("..") {
            (given, self.whole_bound()?)
        } else {
            (Bound::number(1), given)
        };
        let vertices = Expression::count_between(&first.expression, &last.expression);
        let rows = if !is_tree {
            self.cursor.expect(",", example)?;
            self.whole_bound()?
        } else if matches!(layout, Layout::Edges | Layout::Parents) {
            Bound { expression: minus_one(vertices), text: format!("{form}({})", last.text) }
        } else {
            Bound { expression: vertices, text: last.text.clone() }
        };
        let mut graph = Graph {
            first,
            last,
            layout,
            is_tree,
            is_simple: false,
            is_connected: is_tree,
            is_acyclic: false,
            is_directed: layout != Layout::Edges,
        };
        while self.cursor.take(",") {
            self.property(&mut graph, example)?;
        }
        self.cursor.expect(")", example)?;
        Ok((graph, rows))
    }

    fn property(&mut self, graph: &mut Graph, example: &'static str) -> Parsed<()> {
        if self.cursor.take("directed") {
            graph.is_directed = true;
        } else if graph.is_tree {
            let cause =
                message!("a tree's only property is `directed`", "树只有 `directed` 一种性质");
            return Err(self.cursor.mistake(cause, example));
        } else if self.cursor.take("simple") {
            graph.is_simple = true;
        } else if self.cursor.take("connected") {
            graph.is_connected = true;
        } else if self.cursor.take("acyclic") {
            (graph.is_acyclic, graph.is_directed) = (true, true);
        } else {
            let cause = message!(
                "expected `simple`, `connected`, `directed` or `acyclic`",
                "这里应当是 `simple`、`connected`、`directed` 或 `acyclic`"
            );
            return Err(self.cursor.mistake(cause, example));
        }
        Ok(())
    }

    /// Notes how many edges such a graph can have.
    fn imply_possible(&mut self, graph: &Graph, edges: &Expression) {
        let vertices = Expression::count_between(&graph.first.expression, &graph.last.expression);
        let others = minus_one(vertices.clone());
        if graph.is_tree {
            return;
        }
        if graph.is_connected {
            self.imply(&others, edges);
        }
        if graph.is_simple {
            let is_one_way = !graph.is_directed || graph.is_acyclic;
            let pairs = vertices.with(Operator::Multiply, others);
            self.imply(
                edges,
                &pairs.with(Operator::Divide, Expression::whole(1 + i128::from(is_one_way))),
            );
        } else if graph.is_acyclic {
            // One edge needs two vertices.
            self.imply(&edges.clone().with(Operator::Min, Expression::whole(1)), &others);
        }
    }

    /// The graph's own values in one row. Its arguments were read by [`Self::graph_line`].
    pub fn graph_fields(&mut self) -> Parsed<Vec<Item>> {
        let offset = self.cursor.offset();
        let open = self.list.filter(|list| {
            self.format.lists[*list].offset == offset && self.format.lists[*list].graph.is_some()
        });
        let Some(list) = open else {
            let cause =
                message!("a tree or a graph needs a line of its own", "每个树或图须单独写一行");
            return Err(self.cursor.mistake(cause, examples::TREE));
        };
        let (graph, _) = self.graph_arguments()?;
        let vertex = |name: &str, role: Role| Field {
            role,
            ..Field::new(name, Kind::Integer, graph.first.clone(), graph.last.clone())
        };
        let fields = match graph.layout {
            Layout::Edges => vec![vertex("u", Role::From(list)), vertex("v", Role::To(list))],
            Layout::Parents => vec![vertex("parent", Role::To(list))],
            Layout::Children => {
                let none = shifted_down(&graph.first);
                let child = |name| Field {
                    lower_bounds: vec![none.clone()],
                    ..vertex(name, Role::To(list))
                };
                vec![child("left"), child("right")]
            }
            Layout::ChildLists => {
                return self.child_list(&graph, list, vertex("child", Role::To(list)));
            }
        };
        Ok(fields.into_iter().map(|field| Item::Value(self.add_field(field))).collect())
    }

    /// `k: 0..n-1, child[k]: 1..n`.
    fn child_list(&mut self, graph: &Graph, list: ListId, child: Field) -> Parsed<Vec<Item>> {
        let most = Bound {
            expression: graph
                .last
                .expression
                .clone()
                .with(Operator::Subtract, graph.first.expression.clone()),
            text: format!("{} - {}", graph.last.text, graph.first.text),
        };
        let count = Field::new("k", Kind::Integer, Bound::number(0), most.clone());
        // The sum tells how large the input is: a tree has one child fewer than it has vertices.
        let sum = Some(SumBound { limit: most, is_exact: true, list });
        let count = self.add_field(Field { role: Role::ChildCount(list), sum, ..count });
        let rows = Bound { expression: Expression::Field(count), text: "k".to_owned() };
        let children = self.open_list(Rows::Counted(rows), true, self.format.lists[list].offset)?;
        let child = Item::Value(self.add_field(child));
        Ok(vec![Item::Value(count), self.close_list(children, vec![child])])
    }
}

fn minus_one(expression: Expression) -> Expression {
    expression.with(Operator::Subtract, Expression::whole(1))
}

fn shifted_down(bound: &Bound) -> Bound {
    let expression = minus_one(bound.expression.clone());
    match expression.constant().and_then(|number| number.as_whole()) {
        Some(number) => Bound::number(number),
        None => Bound { expression, text: format!("{} - 1", bound.text) },
    }
}

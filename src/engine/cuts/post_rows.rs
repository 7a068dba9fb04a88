//! The columns and rows of (secure) domination; docs/internals/cuts.md says why each row holds.
//!
//! Column v is x_v. A vertex whose posts pay has a further column for each; otherwise x_v
//! stands for them all, and gives each neighbour the most that any of them does.

use smallvec::SmallVec;

use super::simplex::Row;
use super::terms::Terms;
use crate::graph::Vertex;
use crate::instance::Instance;
use crate::instance::posts::{Level, Posts};
use crate::run::{Control, Meter};

/// A row is worth adding when the point misses it by this much.
pub(super) const VIOLATION: f64 = 0.02;
/// Posts pay when on average they defend this many neighbours, or one in `SMALL_SHARE`, at most.
const FEW_DEFENDED: usize = 2;
const SMALL_SHARE: usize = 5;

/// The posts of one neighbour of a vertex that defend it, and those that let it be private.
#[derive(Default)]
struct NeighbourPosts {
    defends: SmallVec<[u32; 4]>,
    private: SmallVec<[u32; 4]>,
}

pub(super) struct PostRows {
    /// By vertex, then by neighbour in the graph's order. Empty where nothing is needed.
    services: Vec<Vec<NeighbourPosts>>,
    /// The post columns of vertex v are `first_post[v]..first_post[v + 1]`.
    first_post: Vec<u32>,
}

fn sum(columns: &[u32], point: &[f64]) -> f64 {
    columns.iter().map(|&column| point[column as usize]).sum()
}

/// Whether posts are worth their columns: when a private neighbour leaves the guard few others to
/// defend. Among triangles it leaves many, and the distance-2 rows do as well for less.
fn pays(instance: &Instance, posts: &Posts, guard: Vertex) -> bool {
    let defended = |post: usize| {
        let contributions = instance.graph.neighbours(guard).iter().zip(posts.contributions(post));
        contributions
            .filter(|&(&v, &contribution)| {
                contribution >= Level::Defended && instance.need(v).is_attacked()
            })
            .count()
    };
    let mut counts = posts.of(guard).map(defended);
    let (all, others) = (counts.next().unwrap_or(0), counts.len());
    counts.sum::<usize>() <= others * FEW_DEFENDED.max(all / SMALL_SHARE)
}

pub(super) fn dominance_row(instance: &Instance, j: Vertex, terms: &mut Terms) -> Option<Row> {
    terms.add(instance.implies[j as usize]?, 1);
    terms.add(j, -1);
    terms.at_least(0)
}

impl PostRows {
    pub(super) fn new(
        instance: &Instance,
        cap: usize,
        most_contributions: usize,
        control: &Control,
    ) -> Option<Self> {
        let (graph, posts) = (&instance.graph, Posts::new(instance, cap, control).ok()?);
        let contributions = graph.vertices().map(|k| posts.of(k).len() * graph.degree(k));
        if contributions.sum::<usize>() > most_contributions {
            return None;
        }
        let room = |v| Vec::with_capacity(if instance.is_needy(v) { graph.degree(v) } else { 0 });
        let mut services: Vec<Vec<NeighbourPosts>> = graph.vertices().map(room).collect();
        let mut first_post = vec![graph.vertex_count() as u32];
        let mut meter = Meter::unlimited(control);
        for guard in graph.vertices() {
            let first = first_post[guard as usize];
            let count =
                if pays(instance, &posts, guard) { posts.of(guard).len() as u32 } else { 1 };
            first_post.push(if count > 1 { first + count } else { first });
            for (at, &vertex) in graph.neighbours(guard).iter().enumerate() {
                let giving = |level: Level| {
                    let all = (first..).zip(posts.of(guard));
                    let mut giving = all
                        .filter(|post| posts.contributions(post.1)[at] >= level)
                        .map(|post| post.0);
                    if count > 1 {
                        giving.collect()
                    } else {
                        giving.next().map(|_| guard).into_iter().collect()
                    }
                };
                if instance.is_needy(vertex) {
                    let (defends, private) = (giving(Level::Defended), giving(Level::Done));
                    services[vertex as usize].push(NeighbourPosts { defends, private });
                }
            }
            if meter.stops_after(64 * graph.degree(guard)) {
                return None;
            }
        }
        Some(Self { services, first_post })
    }

    pub(super) fn columns(&self) -> usize {
        self.first_post[self.services.len()] as usize
    }

    /// The rows of a vertex that the LP starts with: link, defence and cover.
    pub(super) fn first_rows(&self, instance: &Instance, j: Vertex, terms: &mut Terms) -> Vec<Row> {
        let (mut rows, services) = (Vec::new(), &self.services[j as usize]);
        terms.add(j, 1);
        let posts = self.first_post[j as usize]..self.first_post[j as usize + 1];
        posts.for_each(|post| terms.add(post, -1));
        rows.extend(terms.at_least(0));
        if instance.is_needy(j) {
            terms.add(j, 1);
            services.iter().for_each(|service| terms.add_all(service.defends.iter().copied()));
            rows.extend(terms.at_least(1));
            terms.add(j, 1);
            terms.add_all(instance.graph.closed(j));
            services.iter().for_each(|service| terms.add_all(service.private.iter().copied()));
            rows.extend(terms.at_least(2));
        }
        rows.dedup();
        rows
    }

    /// Distinct and distance-2 rows that `point` violates.
    pub(super) fn separate(
        &self,
        instance: &Instance,
        point: &[f64],
        terms: &mut Terms,
        control: &Control,
    ) -> Vec<Row> {
        let (graph, mut rows) = (&instance.graph, Vec::new());
        if !instance.problem.is_secure() {
            return rows;
        }
        let watched = |v: Vertex| graph.closed(v).map(|k| point[k as usize]).sum::<f64>();
        let surplus: Vec<f64> = graph.vertices().map(|v| watched(v) - 1.0).collect();
        // The neighbours of each vertex that it comes close to guarding alone.
        let mut exposed: Vec<Vec<Vertex>> = vec![Vec::new(); graph.vertex_count()];
        let is_exposed =
            |i| instance.need(i).may_be_private() && surplus[i as usize] < 1.0 - VIOLATION;
        for i in graph.vertices().filter(|&i| is_exposed(i)) {
            let guards = graph.neighbours(i).iter().filter(|&&k| point[k as usize] > 1e-6);
            guards.for_each(|&k| exposed[k as usize].push(i));
        }
        let mut meter = Meter::unlimited(control);
        let mut shares = vec![0.0; graph.vertex_count()];
        for j in graph
            .vertices()
            .filter(|&j| instance.is_needy(j) && point[j as usize] < 1.0 - VIOLATION)
        {
            if meter.stops_after(16 * graph.degree(j)) {
                break;
            }
            rows.extend(self.distinct(instance, j, point, surplus[j as usize], terms));
            let scan = Scan { point, surplus: &surplus, exposed: &exposed };
            if instance.need(j).is_attacked() {
                rows.extend(self.distance_two(instance, j, &scan, &mut shares, terms));
            }
        }
        rows
    }

    /// x(N\[j\] − k) + private(k, j) ≥ 1, for the k that violates it most.
    fn distinct(
        &self,
        instance: &Instance,
        j: Vertex,
        point: &[f64],
        surplus: f64,
        terms: &mut Terms,
    ) -> Option<Row> {
        let around = instance.graph.neighbours(j).iter().zip(&self.services[j as usize]);
        let (lack, k, service) = around
            .map(|(&k, service)| (point[k as usize] - sum(&service.private, point), k, service))
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        (lack - surplus > VIOLATION).then_some(())?;
        terms.add_all(instance.graph.closed(j).filter(|&v| v != k));
        terms.add_all(service.private.iter().copied());
        terms.at_least(1)
    }

    /// x_j + Σ_{k not next to I} defends(k, j) + Σ_{i∈I} (x(N\[i\]) − 1) ≥ 1, for a greedy set I
    /// outside N\[j\]. `shares` is zero before and after.
    fn distance_two(
        &self,
        instance: &Instance,
        j: Vertex,
        scan: &Scan,
        shares: &mut [f64],
        terms: &mut Terms,
    ) -> Option<Row> {
        let (graph, services) = (&instance.graph, &self.services[j as usize]);
        let around = graph.neighbours(j).iter().zip(services);
        let mut defenders: Vec<(Vertex, f64)> =
            around.clone().map(|(&k, service)| (k, sum(&service.defends, scan.point))).collect();
        defenders.retain(|defender| defender.1 > 1e-6);
        let mut total = scan.point[j as usize] + defenders.iter().map(|d| d.1).sum::<f64>();
        let mut chosen = Vec::new();
        loop {
            let near = |k: Vertex| scan.exposed[k as usize].iter().take(Scan::MOST_EXPOSED);
            for &(k, share) in &defenders {
                near(k).for_each(|&i| shares[i as usize] += share);
            }
            let mut best = (1e-6, None);
            for &i in defenders.iter().flat_map(|defender| near(defender.0)) {
                let gain = std::mem::take(&mut shares[i as usize]) - scan.surplus[i as usize];
                if gain > best.0 && i != j && !graph.has_edge(i, j) {
                    best = (gain, Some(i));
                }
            }
            let (gain, Some(i)) = best else { break };
            total -= gain;
            chosen.push(i);
            defenders.retain(|defender| !graph.has_edge(i, defender.0));
            if total < 1.0 - VIOLATION && gain < VIOLATION {
                break;
            }
        }
        (total < 1.0 - VIOLATION && !chosen.is_empty()).then_some(())?;
        terms.add(j, 1);
        chosen.iter().for_each(|&i| terms.add_all(graph.closed(i)));
        for (_, service) in around.filter(|(k, _)| chosen.iter().all(|&i| !graph.has_edge(i, **k)))
        {
            terms.add_all(service.defends.iter().copied());
        }
        terms.at_least(1 + chosen.len() as i64)
    }
}

/// What one separation knows of its point.
struct Scan<'a> {
    point: &'a [f64],
    /// x(N\[i\]) − 1.
    surplus: &'a [f64],
    exposed: &'a [Vec<Vertex>],
}

impl Scan<'_> {
    /// Exposed neighbours tried for one guard, which keeps hubs from being quadratic.
    const MOST_EXPOSED: usize = 64;
}

//! How many rows a policy lets through, and what it costs to find them by an index.
//!
//! PostgreSQL takes any array that it cannot see for ten keys. A caller may hold one or a million.

use std::cell::Cell;

use pgrx::pg_guard;
use pgrx::pg_sys::{
    self, FuncExpr, IndexClause, IndexPath, Node, NodeTag, PlannerInfo, RestrictInfo,
};

use super::{call, kept_plans};
use crate::pg::keys::{Form, KeyType, Size};
use crate::pg::types::node;

/// A policy's source of keys, its privilege and its scope type, and how its keys are compared.
pub type Hint<'a> = ([Option<&'a str>; 3], Form);

/// How many keys the caller holds, and a number that `kept_plans::forget` knows the guess by.
pub type Estimator = fn(Hint<'_>) -> Option<(Size, u32)>;

/// Searching an index for this many keys is cheap, whatever else is true.
const FEW_KEYS: f64 = 64.0;
/// Fetching this many keys' rows and sorting them takes about a millisecond.
const SORTABLE_KEYS: f64 = 2_048.0;
const KEYS_THAT_POSTGRESQL_ASSUMES: f64 = 10.0;

thread_local! {
    static ESTIMATOR: Cell<Option<Estimator>> = const { Cell::new(None) };
}

pub fn set_estimator(estimator: Estimator) {
    ESTIMATOR.set(Some(estimator));
}

pub struct Estimate {
    keys: f64,
    pub selectivity: f64,
}

impl Estimate {
    /// `None` if the query names its rows or its keys itself. Whoever does so nearly always may see
    /// them, and the best plan is then the same for every caller.
    ///
    /// # Safety
    /// `arguments` must be those of the planner's call of `wallet.has_key` or `wallet.any_key`.
    pub unsafe fn of(root: *mut PlannerInfo, arguments: &[*mut Node]) -> Option<Self> {
        // SAFETY: the caller's promise. The statistics are released as PostgreSQL's macro would.
        unsafe {
            let &[value, _, source, privilege, kind] = arguments else { return None };
            let form = KeyType::of(pg_sys::exprType(value))?.form();
            if root.is_null() || is_pinned(&*root, value) {
                return None;
            }
            let hint = [source, privilege, kind].map(|argument| call::constant_text(argument));
            let (size, guess) = ESTIMATOR.get()?((hint, form))?;
            kept_plans::depend_on(root, guess);
            let (mut statistics, mut is_default) = (pg_sys::VariableStatData::default(), false);
            pg_sys::examine_variable(root, value, 0, &mut statistics);
            let distinct = pg_sys::get_variable_numdistinct(&mut statistics, &mut is_default);
            if let Some(release) = statistics.freefunc.filter(|_| !statistics.statsTuple.is_null())
            {
                release(statistics.statsTuple);
            }
            let keys = match size {
                Size::About(count) => count as f64,
                // Half-way to all of them, in orders of magnitude.
                Size::AtLeast(count) => (count as f64 * distinct.max(count as f64)).sqrt(),
            };
            Some(Self { keys, selectivity: (keys / distinct).min(1.0) })
        }
    }

    pub fn favours_an_index(&self) -> bool {
        self.keys <= FEW_KEYS || self.selectivity < 0.3
    }
}

/// # Safety
/// `value` must be a live expression.
unsafe fn column<'a>(value: *mut Node) -> Option<&'a pg_sys::Var> {
    // SAFETY: each node's tag is checked before it is read as that kind.
    unsafe {
        match node::cast::<pg_sys::RelabelType>(value, NodeTag::T_RelabelType) {
            Some(relabelled) => column(relabelled.arg.cast()),
            None => node::cast::<pg_sys::Var>(value, NodeTag::T_Var).map(|column| &*column),
        }
    }
}

/// # Safety
/// `value` must be a live expression of that query's.
unsafe fn column_and_table<'a>(
    root: &PlannerInfo,
    value: *mut Node,
) -> Option<(&'a pg_sys::Var, *mut pg_sys::RelOptInfo)> {
    // SAFETY: the relation's number is checked against the array.
    unsafe {
        let key = column(value).filter(|key| key.varlevelsup == 0)?;
        let is_listed = (0..root.simple_rel_array_size).contains(&key.varno);
        let table = is_listed.then(|| *root.simple_rel_array.add(key.varno as usize))?;
        (!table.is_null()).then_some((key, table))
    }
}

/// Whether the query gives one value to the key's column, or to each column of a unique index.
///
/// # Safety
/// `value` must be a live expression of that query's.
unsafe fn is_pinned(root: &PlannerInfo, value: *mut Node) -> bool {
    // SAFETY: the caller's promise, and the lists hold those nodes.
    unsafe {
        let Some((key, table)) = column_and_table(root, value) else { return false };
        let equated = |&restriction: &*mut RestrictInfo| {
            let info = &*restriction;
            let is_usable = !info.mergeopfamilies.is_null()
                && pg_sys::restriction_is_securely_promotable(restriction, table);
            let sides = node::cast::<pg_sys::OpExpr>(info.clause.cast(), NodeTag::T_OpExpr)
                .filter(|_| is_usable)?
                .args;
            match *node::items::<Node>(sides) {
                [side, _] if info.right_relids.is_null() => column(side),
                [_, side] if info.left_relids.is_null() => column(side),
                _ => None,
            }
            .map(|column| i32::from(column.varattno))
        };
        let pinned: Vec<i32> =
            node::items((*table).baserestrictinfo).iter().filter_map(equated).collect();
        pinned.contains(&key.varattno.into())
            || node::items::<pg_sys::IndexOptInfo>((*table).indexlist)
                .iter()
                .map(|&index| &*index)
                .any(|index| {
                    let columns =
                        std::slice::from_raw_parts(index.indexkeys, index.nkeycolumns as usize);
                    index.unique
                        && index.indpred.is_null()
                        && columns.iter().all(|column| pinned.contains(column))
                })
    }
}

/// Has this one query cost its paths through the index with `cost_index_path`.
///
/// # Safety
/// `index` must be the planner's.
pub unsafe fn cost_paths_of(index: *mut pg_sys::IndexOptInfo) {
    // SAFETY: the caller's promise.
    unsafe { cost_with(index, Some(cost_index_path)) }
}

/// # Safety
/// `index` must be the planner's.
unsafe fn cost_with(index: *mut pg_sys::IndexOptInfo, ours: pg_sys::amcostestimate_function) {
    // SAFETY: the field holds such a function, though older headers declare it with no arguments.
    unsafe {
        (&raw mut (*index).amcostestimate).cast::<pg_sys::amcostestimate_function>().write(ours)
    };
}

/// For a query that wants its first rows in order. PostgreSQL expects the rows that a filter keeps
/// to be spread evenly, but in the order of their own keys a tenant's may all come last.
///
/// # Safety
/// `value` must be the key of a policy's call in that query, and `estimate` that call's.
pub unsafe fn expect_skipping(root: &PlannerInfo, value: *mut Node, estimate: &Estimate) {
    if estimate.keys > SORTABLE_KEYS || root.tuple_fraction <= 0.0 || root.query_pathkeys.is_null()
    {
        return;
    }
    // SAFETY: the caller's promise. An index has at least one column.
    unsafe {
        let Some((key, table)) = column_and_table(root, value) else { return };
        for &index in node::items::<pg_sys::IndexOptInfo>((*table).indexlist) {
            if *(*index).indexkeys == i32::from(key.varattno) {
                cost_with(index, Some(cost_skipping_path));
            }
        }
    }
}

/// # Safety
/// `clause` must be the planner's.
unsafe fn policy_call<'a>(clause: &IndexClause) -> Option<&'a FuncExpr> {
    // SAFETY: the tag is checked before the node is read.
    unsafe {
        let call = node::cast::<FuncExpr>((*clause.rinfo).clause.cast(), NodeTag::T_FuncExpr)?;
        let is_ours = Some(pg_sys::get_func_namespace(call.funcid))
            == crate::pg::backend::extension::wallet_schema();
        (is_ours && call::arguments(call).len() == 5).then_some(&*call)
    }
}

/// The index's own estimate, corrected for the number of keys. Where the policy's condition would
/// only be a burden, as beside a join on the same column, it goes back to being a filter.
#[pg_guard]
#[expect(clippy::too_many_arguments, reason = "PostgreSQL's signature")]
unsafe extern "C-unwind" fn cost_index_path(
    root: *mut PlannerInfo,
    path: *mut IndexPath,
    loops: f64,
    startup: *mut f64,
    total: *mut f64,
    selectivity: *mut f64,
    correlation: *mut f64,
    pages: *mut f64,
) {
    // SAFETY: the planner's arguments. Other paths share the list of clauses, so it is replaced and
    // not changed. The plan is made from this path's list, and filters by whatever that leaves out.
    unsafe {
        let (index, clauses) =
            (&*(*path).indexinfo, node::items::<IndexClause>((*path).indexclauses));
        let (mut kept, mut searches) = (Vec::new(), 0.0);
        for &clause in clauses {
            let call = policy_call(&*clause);
            if let Some((call, estimate)) =
                call.and_then(|call| Some((call, Estimate::of(root, call::arguments(call))?)))
            {
                let has_array = call::is_has_key(call::arguments(call));
                let is_equated = clauses.iter().any(|&other| {
                    (*other).indexcol == (*clause).indexcol
                        && !(*(*other).rinfo).mergeopfamilies.is_null()
                });
                if has_array && is_equated {
                    continue;
                }
                for &condition in node::items::<RestrictInfo>((*clause).indexquals) {
                    (*condition).norm_selec = estimate.selectivity;
                }
                searches += if has_array { estimate.keys } else { 0.0 };
            }
            kept.push(clause);
        }
        if kept.len() < clauses.len() {
            (*path).indexclauses = node::list(kept);
        }
        if let Some(own) = (*pg_sys::GetIndexAmRoutineByAmId(index.relam, false)).amcostestimate {
            pg_sys::ffi::pg_guard_ffi_boundary(|| {
                own(root, path, loops, startup, total, selectivity, correlation, pages)
            });
        }
        // The scan sorts the keys before its first row, and then descends the tree for each.
        let more = (searches - KEYS_THAT_POSTGRESQL_ASSUMES).max(0.0) * pg_sys::cpu_operator_cost;
        let descent = index.tuples.max(1.0).log2() + 50.0 * f64::from(index.tree_height.max(0) + 1);
        *startup += 8.0 * more;
        *total += (8.0 + descent) * more;
    }
}

/// Before its first row, an ordered scan that the policy only filters may pass half of what it covers.
#[pg_guard]
#[expect(clippy::too_many_arguments, reason = "PostgreSQL's signature")]
unsafe extern "C-unwind" fn cost_skipping_path(
    root: *mut PlannerInfo,
    path: *mut IndexPath,
    loops: f64,
    startup: *mut f64,
    total: *mut f64,
    selectivity: *mut f64,
    correlation: *mut f64,
    pages: *mut f64,
) {
    // SAFETY: the planner's arguments. The path has its index, and that its table.
    unsafe {
        cost_index_path(root, path, loops, startup, total, selectivity, correlation, pages);
        let is_searched = node::items::<IndexClause>((*path).indexclauses)
            .iter()
            .any(|&clause| policy_call(&*clause).is_some());
        if !is_searched && !(*path).path.pathkeys.is_null() {
            let table = &*(*(*path).indexinfo).rel;
            let rows = table.tuples * (pg_sys::cpu_tuple_cost + table.baserestrictcost.per_tuple);
            let whole = rows + f64::from(table.pages) * pg_sys::seq_page_cost;
            let skipped = (*total - *startup + *selectivity * whole) / 2.0;
            *startup += skipped;
            *total += skipped;
        }
    }
}

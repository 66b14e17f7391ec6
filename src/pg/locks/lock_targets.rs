//! Which relations a statement is about to lock, found without waiting behind anyone.

use pgrx::pg_sys::{self, List, Node, NodeTag, Oid, RangeVar, ReindexObjectType};

use super::lock::ROW_EXCLUSIVE;
use crate::pg::backend::extension::{self, wallet_schema};

unsafe extern "C-unwind" {
    fn find_all_inheritors(parent: Oid, mode: i32, parents: *mut *mut List) -> *mut List;
}

/// What a utility statement would lock in a mode that DML does not take.
pub enum Targets {
    Relations(Vec<Oid>),
    /// The same, for `LOCK`, which keeps its locks with no further check of ownership.
    Explicit(Vec<Oid>),
    Schema(Oid),
    Database,
    /// A drop with `CASCADE`, of these schemas or of all that these roles own.
    Cascade {
        schemas: Vec<Oid>,
        owners: Vec<Oid>,
    },
}

/// The relation's name, if it is in that schema.
pub fn name_in(schema: Oid, relation: Oid) -> Option<String> {
    // SAFETY: catalogue look-ups, which give nothing for a relation that has gone.
    unsafe {
        (pg_sys::get_rel_namespace(relation) == schema)
            .then(|| crate::pg::owned_string(pg_sys::get_rel_name(relation)))?
    }
}

/// Whether an extension's script or `pg_upgrade` is running, when the wallet may be half made.
pub fn is_installing() -> bool {
    // SAFETY: reads variables of this backend.
    unsafe { pg_sys::creating_extension || pg_sys::IsBinaryUpgrade }
}

/// # Safety
/// `list` must be null or a list of pointers to `T`, and outlive the result.
unsafe fn items<T>(list: *mut List) -> impl Iterator<Item = *mut T> {
    // SAFETY: by the caller's promise.
    unsafe { cells(list).map(|cell| cell.ptr_value.cast()) }
}

/// # Safety
/// `list` must be null or a list that outlives the result.
unsafe fn cells(list: *mut List) -> impl Iterator<Item = pg_sys::ListCell> {
    // SAFETY: a list has `length` cells.
    unsafe {
        let length = list.as_ref().map_or(0, |list| list.length as usize);
        (0..length).map(move |index| *(*list).elements.add(index))
    }
}

/// It has every statement that locks before it checks ownership or that needs none, and the usual
/// maintenance. `SHARE UPDATE EXCLUSIVE`, as `ANALYZE` takes, stops no get and no change.
///
/// # Safety
/// `node` must be a utility statement.
pub(in crate::pg) unsafe fn of(node: *mut Node) -> Option<Targets> {
    // SAFETY: each cast follows the node's tag, and each list holds what parsenodes.h says.
    unsafe {
        let names: Vec<*mut RangeVar> = match (*node).type_ {
            NodeTag::T_LockStmt => return of_lock(&*node.cast()),
            NodeTag::T_DropStmt => return of_drop(&*node.cast()),
            NodeTag::T_DropOwnedStmt => return of_drop_owned(&*node.cast()),
            NodeTag::T_CreateTrigStmt => vec![(*node.cast::<pg_sys::CreateTrigStmt>()).relation],
            NodeTag::T_RuleStmt => vec![(*node.cast::<pg_sys::RuleStmt>()).relation],
            NodeTag::T_IndexStmt => vec![(*node.cast::<pg_sys::IndexStmt>()).relation],
            NodeTag::T_ClusterStmt => vec![(*node.cast::<pg_sys::ClusterStmt>()).relation],
            NodeTag::T_AlterObjectDependsStmt => {
                vec![(*node.cast::<pg_sys::AlterObjectDependsStmt>()).relation]
            }
            // Its foreign keys come back as an ALTER TABLE.
            NodeTag::T_CreateStmt | NodeTag::T_CreateForeignTableStmt => {
                items((*node.cast::<pg_sys::CreateStmt>()).inhRelations).collect()
            }
            NodeTag::T_AlterTableStmt => {
                let alter = &*node.cast::<pg_sys::AlterTableStmt>();
                items::<pg_sys::AlterTableCmd>(alter.cmds)
                    .flat_map(|command| named_by((*command).def))
                    .chain([alter.relation])
                    .collect()
            }
            NodeTag::T_VacuumStmt => {
                let vacuum = &*node.cast::<pg_sys::VacuumStmt>();
                if !has_option(vacuum.options, "full") {
                    return None;
                }
                if vacuum.rels.is_null() {
                    return Some(Targets::Database);
                }
                items::<pg_sys::VacuumRelation>(vacuum.rels).map(|one| (*one).relation).collect()
            }
            NodeTag::T_ReindexStmt => {
                let reindex = &*node.cast::<pg_sys::ReindexStmt>();
                match reindex.kind {
                    _ if has_option(reindex.params, "concurrently") => return None,
                    ReindexObjectType::REINDEX_OBJECT_DATABASE => return Some(Targets::Database),
                    ReindexObjectType::REINDEX_OBJECT_SCHEMA => {
                        return Some(Targets::Schema(pg_sys::get_namespace_oid(
                            reindex.name,
                            true,
                        )));
                    }
                    _ => vec![reindex.relation],
                }
            }
            _ => return None,
        };
        (!names.is_empty())
            .then(|| Targets::Relations(names.into_iter().filter_map(|name| find(name)).collect()))
    }
}

/// # Safety
/// `drop` must come from the parser.
unsafe fn of_drop(drop: &pg_sys::DropStmt) -> Option<Targets> {
    let is_schema = drop.removeType == pg_sys::ObjectType::OBJECT_SCHEMA;
    (is_schema && drop.behavior == pg_sys::DropBehavior::DROP_CASCADE).then(|| {
        // SAFETY: `DROP SCHEMA` lists terminated names, and the look-up checks no permissions.
        let schemas = unsafe {
            items::<pg_sys::String>(drop.objects)
                .map(|name| pg_sys::get_namespace_oid((*name).sval, true))
                .collect()
        };
        Targets::Cascade { schemas, owners: Vec::new() }
    })
}

/// # Safety
/// `drop` must come from the parser.
unsafe fn of_drop_owned(drop: &pg_sys::DropOwnedStmt) -> Option<Targets> {
    (drop.behavior == pg_sys::DropBehavior::DROP_CASCADE).then(|| {
        // SAFETY: it lists roles. A missing one raises the command's own error.
        let owners = unsafe {
            items::<pg_sys::RoleSpec>(drop.roles)
                .map(|role| pg_sys::get_rolespec_oid(role, false))
                .collect()
        };
        Targets::Cascade { schemas: Vec::new(), owners }
    })
}

/// The last mention decides, as in the commands themselves.
///
/// # Safety
/// `options` must be a list of `DefElem`.
unsafe fn has_option(options: *mut List, name: &str) -> bool {
    // SAFETY: by the caller's promise. A value that is no boolean raises the command's own error.
    unsafe {
        items::<pg_sys::DefElem>(options)
            .filter(|&option| crate::pg::owned_string((*option).defname).as_deref() == Some(name))
            .last()
            .is_some_and(|option| pg_sys::defGetBoolean(option))
    }
}

/// The other relations that a part of `ALTER TABLE` names.
///
/// # Safety
/// `node` must be null or a node.
unsafe fn named_by(node: *mut Node) -> Vec<*mut RangeVar> {
    // SAFETY: each cast follows the node's tag.
    unsafe {
        let mut names = match node.as_ref().map(|node| node.type_) {
            Some(NodeTag::T_RangeVar) => vec![node.cast()],
            Some(NodeTag::T_Constraint) => vec![(*node.cast::<pg_sys::Constraint>()).pktable],
            Some(NodeTag::T_PartitionCmd) => vec![(*node.cast::<pg_sys::PartitionCmd>()).name],
            Some(NodeTag::T_ColumnDef) => items((*node.cast::<pg_sys::ColumnDef>()).constraints)
                .flat_map(|constraint| named_by(constraint))
                .collect(),
            _ => Vec::new(),
        };
        names.retain(|name| !name.is_null());
        names
    }
}

/// # Safety
/// `name` must be null or a `RangeVar`.
unsafe fn find(name: *mut RangeVar) -> Option<Oid> {
    let (mode, flags) = (pg_sys::NoLock as i32, pg_sys::RVROption::RVR_MISSING_OK);
    // SAFETY: a catalogue look-up.
    (!name.is_null())
        .then(|| unsafe {
            pg_sys::RangeVarGetRelidExtended(name, mode, flags, None, std::ptr::null_mut())
        })
        .filter(|&id| id != Oid::INVALID)
}

/// `LOCK` goes on to a table's children, and to all that a view reads.
///
/// # Safety
/// `lock` must come from the parser.
unsafe fn of_lock(lock: &pg_sys::LockStmt) -> Option<Targets> {
    if lock.mode as u32 <= ROW_EXCLUSIVE || wallet_schema().is_none() {
        return None;
    }
    // SAFETY: the lists hold names and ids, and the declaration matches pg_inherits.h.
    unsafe {
        let mut found: Vec<Oid> = items(lock.relations).filter_map(|name| find(name)).collect();
        let mut next = 0;
        while let Some(&relation) = found.get(next) {
            crate::pg::check_for_interrupts();
            let reached = if pg_sys::get_rel_relkind(relation) as u8 == pg_sys::RELKIND_VIEW {
                read_by_view(relation)
            } else {
                let family = pg_sys::ffi::pg_guard_ffi_boundary(|| {
                    find_all_inheritors(relation, pg_sys::NoLock as i32, std::ptr::null_mut())
                });
                cells(family).map(|cell| cell.oid_value).collect()
            };
            for other in reached {
                if !found.contains(&other) {
                    found.push(other);
                }
            }
            next += 1;
        }
        Some(Targets::Explicit(found))
    }
}

fn read_by_view(view: Oid) -> Vec<Oid> {
    let sql =
        "SELECT refobjid FROM pg_rewrite r JOIN pg_depend ON (classid, objid) = (r.tableoid, r.oid)
               WHERE ev_class = $1 AND ev_type = '1' AND refclassid = 'pg_class'::regclass";
    extension::in_any_version(|| crate::pg::sql::db::rows(sql, &[&view]))
}

/// The tables whose rows a plan may lock or change, each with the mode that it has on the table.
///
/// # Safety
/// `plan` must be a finished plan.
pub(in crate::pg) unsafe fn of_plan(plan: *mut pg_sys::PlannedStmt) -> Vec<(Oid, u32)> {
    // SAFETY: a plan's range table is a list of entries.
    unsafe {
        items::<pg_sys::RangeTblEntry>((*plan).rtable)
            .map(|entry| &*entry)
            .filter(|entry| entry.rellockmode > pg_sys::AccessShareLock as i32)
            .map(|entry| (entry.relid, entry.rellockmode as u32))
            .collect()
    }
}

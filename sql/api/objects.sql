CREATE FUNCTION @extschema@.wallet_object_get(type text, name text, version integer DEFAULT NULL)
    RETURNS bytea
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_get_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_get IS
    'The secret, by default its current version. The get is on record before it returns.';

CREATE FUNCTION @extschema@.wallet_object_get_text(
    type text, name text, version integer DEFAULT NULL) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_get_text_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_get_text IS
    'Like wallet_object_get, for a secret that is UTF-8 text.';

CREATE FUNCTION @extschema@.wallet_object_store(
    type text, name text, data bytea, if_version integer DEFAULT NULL) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_store_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_store(text, text, bytea, integer) IS
    'Stores a new version and returns its number. With if_version, only if that is the current version (0 for none).';

CREATE FUNCTION @extschema@.wallet_object_store(
    type text, name text, data text, if_version integer DEFAULT NULL) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_store_text_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_store(text, text, text, integer) IS
    'Stores text as UTF-8 and returns the new version. With if_version, only if that is the current version (0 for none).';

CREATE FUNCTION @extschema@.wallet_object_update(type text, name text) RETURNS bytea
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_update_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_update IS
    'Generates new data and returns it, even if the object is unchanging. Needs get.';

CREATE FUNCTION @extschema@.wallet_object_create(type text, name text, owner text DEFAULT NULL)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_create IS
    'Makes an object. Needs ADMIN, or with no owner a writer of its folder.';

CREATE FUNCTION @extschema@.wallet_object_autocreate(type text, name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_autocreate_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_autocreate IS
    'Makes an object for a caller on the ACL that the default_owner hook gives it, or else for a writer of its folder.';

CREATE FUNCTION @extschema@.wallet_object_rename(type text, name text, new_name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_rename_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_rename IS
    'For ADMIN, or a manager within a folder: renames an object. Its data and history follow.';

CREATE FUNCTION @extschema@.wallet_object_destroy(type text, name text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_destroy_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_destroy IS
    'Destroys an object. Its history stays, and it can be restored for as long as the policy keep_destroyed says.';

CREATE FUNCTION @extschema@.wallet_object_exists(type text, name text) RETURNS boolean
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_exists_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_exists IS
    'Whether there is such an object. Anyone may ask.';

CREATE FUNCTION @extschema@.wallet_object_owner(type text, name text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_owner_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_owner IS
    'The name of the owner ACL, or NULL. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_owner(type text, name text, acl text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_owner_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_owner IS
    'ADMIN: sets the owner ACL. NULL or an empty name clears it.';

CREATE FUNCTION @extschema@.wallet_object_acl(type text, name text, action text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_acl_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_acl IS
    'The name of the ACL for get, store, show, destroy or flags, or NULL. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_acl(type text, name text, action text, acl text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_acl_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_acl IS
    'ADMIN: sets the ACL that alone decides an action. NULL or an empty name clears it.';

CREATE FUNCTION @extschema@.wallet_object_expires(type text, name text) RETURNS timestamptz
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_expires_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_expires IS
    'When the object expires, or NULL. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_expires(type text, name text, expires timestamptz)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_expires_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_expires(text, text, timestamptz) IS
    'ADMIN: sets when the object expires. NULL clears it.';

CREATE FUNCTION @extschema@.wallet_object_set_expires(type text, name text, expires text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_expires_text_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_expires(text, text, text) IS
    'ADMIN: sets when the object expires, read in the session''s time zone. NULL or an empty text clears it.';

CREATE FUNCTION @extschema@.wallet_object_comment(type text, name text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_comment_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_comment IS
    'The object''s comment, or NULL. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_comment(type text, name text, comment text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_comment_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_comment IS
    'For the owner ACL: sets the comment. NULL or an empty text clears it.';

CREATE FUNCTION @extschema@.wallet_object_flags(type text, name text) RETURNS text[]
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_flags_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_flags IS
    'The flags that are set. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_flag(type text, name text, flag text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_flag_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_flag IS
    'For the flags ACL: sets locked or unchanging.';

CREATE FUNCTION @extschema@.wallet_object_clear_flag(type text, name text, flag text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_clear_flag_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_clear_flag IS
    'For the flags ACL: clears locked or unchanging.';

CREATE FUNCTION @extschema@.wallet_object_attr(type text, name text, attr text) RETURNS text[]
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_attr_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_attr IS
    'The values of an attribute: enctypes or sync on a keytab. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_set_attr(type text, name text, attr text, "values" text[])
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_set_attr_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_set_attr IS
    'Replaces the values of an attribute. NULL or an empty array clears it. Needs store.';

CREATE FUNCTION @extschema@.wallet_object_show(type text, name text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_show_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_show IS
    'The object''s metadata and ACLs, laid out for people, with times in UTC. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_history(type text, name text) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_history_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_history IS
    'The object''s history, laid out for people, with times in UTC. Needs show.';

CREATE FUNCTION @extschema@.wallet_object_versions(type text, name text)
    RETURNS TABLE (version integer, size integer, stored_by text, stored_from text, stored_on timestamptz)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_versions_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_versions IS
    'The versions that are kept, oldest first. Needs show.';

CREATE FUNCTION @extschema@.wallet_my_objects()
    RETURNS TABLE (type text, name text, actions text[])
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_my_objects_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_my_objects IS
    'Every object on which the caller may do something, with the actions that its ACLs allow.';

CREATE FUNCTION @extschema@.wallet_object_get_all(prefix text, type text DEFAULT 'file')
    RETURNS TABLE (name text, data bytea, version integer)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_get_all_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_get_all IS
    'Every stored object below the prefix that the caller may get, from one snapshot and each on record. It fails if one of them is locked or has expired.';

CREATE FUNCTION @extschema@.wallet_object_restore(type text, name text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_restore_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_restore IS
    'Brings back the last destroyed object of that name, with its versions, ACLs and history. Needs destroy.';

CREATE FUNCTION @extschema@.wallet_object_purge(type text, name text)
    RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_object_purge_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_object_purge IS
    'Deletes for good what is kept of the destroyed objects of that name. Needs destroy.';

CREATE FUNCTION @extschema@.wallet_destroyed_objects()
    RETURNS TABLE (type text, name text, version integer, destroyed_by text, destroyed_from text,
                   destroyed_on timestamptz, kept_until timestamptz)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_destroyed_objects_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_destroyed_objects IS
    'The destroyed objects that can still be restored, and that the caller may show or restore.';

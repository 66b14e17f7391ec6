-- name: objects
-- ${owners} people own 100 objects each. The reader is the first.
SELECT wallet_acl_create('acl' || n), wallet_acl_add('acl' || n, 'krb5', CASE n WHEN 0 THEN 'reader' ELSE 'other' || n END)
FROM generate_series(0, ${owners} - 1) n;
SELECT wallet_object_create('file', 'secret' || n, 'acl' || n % ${owners}), wallet_object_store('file', 'secret' || n, 'x')
FROM generate_series(0, 100 * ${owners} - 1) n;

-- name: `wallet.objects`
SELECT count(ob_name) FROM wallet.objects

-- name: `wallet.object_details`
SELECT count(ob_owner_name) FROM wallet.object_details

-- name: `wallet_my_objects`
SELECT count(*) FROM wallet_my_objects()

-- name: `wallet.object_history`
SELECT count(oh_by) FROM wallet.object_history

-- name: `wallet.acl_entries`
SELECT count(ae_identifier) FROM wallet.acl_entries

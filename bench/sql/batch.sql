-- name: store
SELECT wallet_acl_create('readers'), wallet_acl_add('readers', 'krb5', 'reader');
SELECT wallet_folder_by_acl(format('app%s/', f), 'readers') FROM generate_series(1, ${folders}) f;
SELECT wallet_object_create('file', name), wallet_object_store('file', name, secret(f * 100 + n))
FROM generate_series(1, ${folders}) f, generate_series(11, 30) n, format('app%s/KEY%s', f, n) name;

-- name: batch secrets
SELECT name, md5(data) FROM wallet_object_get_all('app1/');

-- name: single secrets
SELECT name, md5(wallet_object_get('file', name)) FROM generate_series(11, 30) n, format('app1/KEY%s', n) name;

-- name: records
SELECT count(*) FROM wallet.object_history WHERE oh_action = 'get';

-- name: batch
\set f random(1, ${folders})
SELECT * FROM wallet_object_get_all('app' || :f || '/');

-- name: single
\set f random(1, ${folders})
\set n random(11, 30)
SELECT wallet_object_get('file', 'app' || :f || '/KEY' || :n);

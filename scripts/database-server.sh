#!/usr/bin/env bash
# Runs a throwaway MariaDB or PostgreSQL server on loopback, in the foreground, for the tests.
# Usage: database-server.sh mysql|postgresql EMPTY_FOLDER PORT PASSWORD   [NAMES]   (database and user: relais)
#        database-server.sh mysql|postgresql                              (succeeds if the server is installed)
# NAMES are those on the server's certificate, by default DNS:localhost,IP:127.0.0.1.
set -euo pipefail
system=$1
PATH=$PATH:/usr/sbin:$(printf '%s:' /usr/lib/postgresql/*/bin)/usr/local/sbin
if [ $# -eq 1 ]; then
  command -v "$([ "$system" = mysql ] && echo mariadb-install-db || echo initdb)" >/dev/null
  exit
fi
folder=$2 port=$3 password=$4 names=${5:-DNS:localhost,IP:127.0.0.1}
cd "$folder"

# Neither server should run as root.
as=()
if [ "$(id -u)" -eq 0 ]; then
  chown nobody .
  as=(setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups)
fi
"${as[@]}" openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=relais \
  -addext subjectAltName="$names" -keyout key.pem -out certificate.pem 2>/dev/null

if [ "$system" = mysql ]; then
  options=(--no-defaults --datadir="$folder/data" --innodb-log-file-size=8M --innodb-flush-log-at-trx-commit=0)
  "${as[@]}" mariadb-install-db "${options[@]}" --skip-test-db >/dev/null
  cat >init.sql <<SQL
CREATE DATABASE relais CHARACTER SET utf8mb4;
CREATE USER relais@'127.0.0.1' IDENTIFIED BY '$password';
GRANT ALL ON *.* TO relais@'127.0.0.1' WITH GRANT OPTION;
SQL
  chmod a+r init.sql
  exec "${as[@]}" mariadbd "${options[@]}" --init-file="$folder/init.sql" --bind-address=127.0.0.1 --port="$port" \
    --socket="$folder/socket" --skip-name-resolve --ssl-cert="$folder/certificate.pem" --ssl-key="$folder/key.pem"
fi
echo "$password" >password
chmod a+r password
"${as[@]}" initdb -D data -U relais --pwfile=password --auth=scram-sha-256 -E UTF8 --locale=C --no-sync >/dev/null
echo "CREATE DATABASE relais" | "${as[@]}" postgres --single -F -D data postgres >/dev/null
# Not on the command line, so that a test can turn it off.
echo "ssl = on" >>data/postgresql.conf
exec "${as[@]}" postgres -F -D data -h 127.0.0.1 -p "$port" -k "" \
  -c ssl_cert_file="$folder/certificate.pem" -c ssl_key_file="$folder/key.pem"

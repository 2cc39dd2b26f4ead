#!/usr/bin/env bash
# Issues a certificate for a silo, a hub or a client, and makes the cluster's authority the first time. See docs/deploy.md.
set -euo pipefail

fail() { echo "error: $*" >&2; exit 2; }

(($# == 1 || $# == 2)) || fail "Give a name for the certificate, and a folder if you like: $0 NAME [DIR]"
name=$1
folder=${2:-$(dirname "${BASH_SOURCE[0]}")/certs}
days=${BIOSWEEP_CERT_DAYS:-365}
[[ $name =~ ^[[:lower:][:digit:]][[:lower:][:digit:]-]{0,49}$ && $name != ca ]] ||
  fail "A name is 1 to 50 lower-case letters, digits and hyphens, and not 'ca'."
[[ $days =~ ^[1-9][0-9]{0,3}$ ]] || fail "BIOSWEEP_CERT_DAYS has to be a number of days from 1 to 9999."
[[ ${BIOSWEEP_CERT_HOSTS:-} =~ ^[[:alnum:].\ -]*$ ]] ||
  fail "BIOSWEEP_CERT_HOSTS has to be host names or IPv4 addresses, with spaces."
names=DNS:$name
for host in ${BIOSWEEP_CERT_HOSTS:-}; do
  if [[ $host =~ ^[0-9.]+$ ]]; then names+=,IP:$host; else names+=,DNS:$host; fi
done
command -v openssl >/dev/null || fail "This needs openssl on the PATH."

umask 077
mkdir -p -- "$folder"
cd -- "$folder"
[[ ! -e $name.key && ! -e $name.crt ]] || fail "$name has a certificate in $PWD already. To renew it, remove $name.crt and $name.key."
[[ -e ca.key || ! -e ca.crt ]] || fail "The authority's key, ca.key, is not in $PWD. Put it back to issue a certificate."
[[ -e ca.crt || ! -e ca.key ]] || fail "The authority's certificate, ca.crt, is not in $PWD. Put it back to issue a certificate."

# Our own settings, since those of the machine differ in the extensions that they add.
settings() {
  cat <<EOF
[req]
distinguished_name = subject
[subject]
[authority]
basicConstraints = critical, CA:true, pathlen:0
keyUsage = critical, keyCertSign
subjectKeyIdentifier = hash
[member]
basicConstraints = critical, CA:false
keyUsage = critical, digitalSignature
extendedKeyUsage = serverAuth, clientAuth
subjectAltName = $names
authorityKeyIdentifier = keyid
EOF
}

new_key() { openssl ecparam -name prime256v1 -genkey -noout | openssl pkcs8 -topk8 -nocrypt -out "$1"; }

if [[ ! -e ca.key ]]; then
  new_key ca.key
  openssl req -x509 -new -sha256 -key ca.key -subj "/CN=biosweep authority" -days 3650 \
    -config <(settings) -extensions authority -out ca.crt
  echo "Made the authority. Whoever has $PWD/ca.key can admit anyone, so give it to no silo or researcher." >&2
fi

new_key "$name.key"
openssl req -new -key "$name.key" -subj "/CN=$name" -config <(settings) |
  openssl x509 -req -sha256 -CA ca.crt -CAkey ca.key -set_serial "0x$(openssl rand -hex 16)" -days "$days" \
    -extfile <(settings) -extensions member -out "$name.crt"
printf 'export BIOSWEEP_TLS_CERT=%q BIOSWEEP_TLS_KEY=%q BIOSWEEP_TLS_CA=%q\n' "$PWD/$name.crt" "$PWD/$name.key" "$PWD/ca.crt"

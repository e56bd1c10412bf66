// What a header in a common European language says of its column. The patterns are for `headerWords`.

import { wordsOf } from "../prepare/folding.ts";

/** In lower case, with no accents, and with spaces between words, also those of camelCase. */
export const headerWords = (header: string): string => wordsOf(header.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2"));

export const HEADER = {
  givenName:
    /^(first|given|fore|christian|vor|voor|for|etu|kereszt) ?(names?|namen?|naam|namn|navn|nimi|nev)( \d)?$|^(prenoms?|imie|jmeno|nombre de pila|primeiro nome)$/,
  surname:
    /\b((last|family|sur|nach|familien|achter|efter|etter) ?(name|naam|namn|navn)|nom|cognome|apellidos?|apelido|sobrenome|nazwisko)\b/,
  birth:
    /birth|\b(dob|yob|born)\b|nascita|naissance|nacimiento|nascimento|geburt|geboorte|fodsel|fodelse|urodzeni/,
  age: /\b(age|eta|alter|edad|idade|leeftijd|wiek|alder)\b/,
  title:
    /\b(name|title|nom|titre|nome|titolo|denominazione|ragione sociale|nombre|titulo|naam|titel|firma?|company)\b/,
  sex: /\b(sex[eo]?|gender|sesso|geschlecht|geslacht|kon|plec)\b/,
  address: /address|street|indirizzo|adres|strasse|straat|\b(via|rue|calle|direccion|morada|ulica)\b/,
  postcode: /post ?(al )?code|\b(zip|cap|plz|cp|(code|codigo) postal|kod pocztowy)\b|postleitzahl/,
  town: /\b(city|town|comune|citta|ville|commune|ort|wohnort|stadt|ciudad|municipio|cidade|plaats|miasto)\b/,
  phone: /phone|telefo|\b(tel|mobile|cell|cellulare|handy|movil|portable)\b/,
  email: /mail|courriel|correo/,
  year: /\b(y|yy|yyyy|yr|aa|aaaa|ano|rok|ar)\b|year|anno|annee|jahr|jaar/,
  month: /\b(m|mm|mon|mth|mes)\b|month|mese|mois|monat|maand|miesiac|manad/,
  day: /\b(d|dd|gg|jj|dia)\b|day\b|giorno|jour|tag\b|dag\b|dzien/,
};

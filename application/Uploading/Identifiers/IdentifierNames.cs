using System.Globalization;
using System.Text;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Uploading.Identifiers;

/// <summary>Words that mark a column as identifying, in English and other widely used languages.</summary>
internal static class IdentifierNames
{
    // Whole words must match alone, since they also occur inside harmless ones (microphone). Parts may stand anywhere.
    private static readonly (string Kind, string[] Words, string[] Parts)[] Kinds =
    [
        ("birth dates", Words("dob bday born geb gebdat ddn fdn nac fnac dogum"), Words(
            "birth geburt naissance nacimiento nascita nascimento geboorte urodzen narozen fodsel fodelse syntyma рожден "
            + "народжен 生年月日 出生 生日 생년월일")),
        ("names", Words("initials initialen initiales iniciales fname lname imie soyad soyadi фио піб"), Words(
            "surname forename firstname lastname fullname familyname givenname middlename maidenname patientname "
            + "patientenname vorname nachname familienname prenom apellido cognome sobrenome voornaam achternaam nazwisko "
            + "prijmeni fornamn efternamn фамилия отчество прізвище 姓名 氏名 名前 성명")),
        ("contact details", Words("mail tel phone mobile zip plz cep street strasse rue calle adres"), Words(
            "email courriel correo telefon telephone telefoon phoneno phonenumber cellphone address adresse indirizzo "
            + "endereco domicilio postcode postalcode codepostal codigopostal zipcode postleitzahl телефон адрес почта 电话 "
            + "電話 地址 住所 邮箱")),
        ("record numbers", Words("mrn ssn nhs bsn dni nif cpf nir ipp nhc nss cpr ahv kvnr svnr pesel snils снилс"), Words(
            "medicalrecord hospitalnumber hospitalno nhsnumber nhsno chartnumber socialsecurity nationalid passport insuranceno "
            + "insurancenumber insuranceid accession fallnummer fallnr patientennummer versichertennummer numerodossier "
            + "securitesociale historiaclinica codicefiscale cartellaclinica prontuario personnummer паспорт 病历号 住院号 身份证")),
    ];

    private static readonly string[] Name = Words("name names nom nombre nome naam namn navn nimi jmeno isim имя 이름");

    private static readonly string[] Person = Words(
        "patient patients pat pt subject participant person proband full first last paciente paziente famille completo complet "
        + "doctor physician пациента de du del do of s");

    private static readonly string[] NoBirthDate = Words("weight gewicht poids peso year jahr annee jaar 体重");

    /// <summary>What a column of this name probably holds, or null.</summary>
    public static string? KindOf(string column)
    {
        var words = Words(column);
        var joined = string.Concat(words);
        if (words.Intersect(Name).Any() && words.All(word => Name.Contains(word) || Person.Contains(word)))
        {
            return "names";
        }

        return Array.Exists(NoBirthDate, joined.Contains)
            ? null
            : Array.Find(Kinds, kind => kind.Words.Intersect([joined, .. words]).Any() || kind.Parts.Any(joined.Contains)).Kind;
    }

    /// <summary>The runs of letters, in lower case and without accents.</summary>
    public static string[] Words(string text)
    {
        var plain = Spelling.Tidy(text).ToLowerInvariant().Replace("ß", "ss", StringComparison.Ordinal)
            .Normalize(NormalizationForm.FormD)
            .Where(c => char.GetUnicodeCategory(c) != UnicodeCategory.NonSpacingMark)
            .Select(c => char.IsLetter(c) ? c : ' ');
        return string.Concat(plain).Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}

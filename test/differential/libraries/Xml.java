import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.io.StringWriter;
import javax.xml.XMLConstants;
import javax.xml.datatype.DatatypeFactory;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.DOMException;
import org.w3c.dom.Document;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Each of the JDK's XML factories, on documents in memory, with an error from each bundle of messages. */
public class Xml {
    private static final String SHOP = "<shop><item price='3'>tea &amp; milk</item><item price='4'>jam</item></shop>";
    private static final String SCHEMA = "<schema xmlns='" + XMLConstants.W3C_XML_SCHEMA_NS_URI + "'>"
            + "<element name='n' type='int'/></schema>";

    public static void main(String[] args) throws Exception {
        Document document = dom();
        SAXParserFactory.newInstance().newSAXParser().parse(source(SHOP), new DefaultHandler() {
            @Override
            public void startElement(String uri, String local, String name, Attributes attributes) {
                System.out.println(name + " " + attributes.getValue("price"));
            }
        });
        stax();
        xpath(document);
        for (String method : new String[] {"xml", "html", "text"}) {
            Transformer identity = TransformerFactory.newInstance().newTransformer();
            identity.setOutputProperty(OutputKeys.METHOD, method);
            identity.setOutputProperty(OutputKeys.INDENT, "yes");
            StringWriter text = new StringWriter();
            identity.transform(new DOMSource(document), new StreamResult(text));
            System.out.println(text);
        }
        validate();
        System.out.println(DatatypeFactory.newInstance().newDuration("P1DT2H").getHours());
    }

    private static InputSource source(String text) {
        return new InputSource(new ByteArrayInputStream(text.getBytes()));
    }

    private static Document dom() throws Exception {
        DocumentBuilder builder = DocumentBuilderFactory.newInstance().newDocumentBuilder();
        try {
            builder.parse(source("<a><b></a>"));
        } catch (SAXException malformed) {
            System.out.println(malformed);
        }
        Document document = builder.parse(source(SHOP));
        try {
            document.createElement("1st");
        } catch (DOMException badName) {
            System.out.println(badName);
        }
        return document;
    }

    private static void stax() throws Exception {
        XMLStreamReader reader = XMLInputFactory.newInstance().createXMLStreamReader(new StringReader(SHOP));
        StringWriter text = new StringWriter();
        XMLStreamWriter writer = XMLOutputFactory.newInstance().createXMLStreamWriter(text);
        writer.writeStartElement("all");
        while (reader.hasNext()) {
            if (reader.next() == XMLStreamReader.CHARACTERS) writer.writeCharacters(reader.getText());
        }
        writer.writeEndDocument();
        writer.close();
        System.out.println(text);
    }

    private static void xpath(Document document) throws Exception {
        XPath xpath = XPathFactory.newInstance().newXPath();
        System.out.println(xpath.evaluate("concat(sum(//@price), ' ', //item[last()])", document));
        try {
            xpath.compile("//item[");
        } catch (XPathExpressionException malformed) {
            System.out.println(malformed.getMessage());
        }
    }

    private static void validate() throws Exception {
        SchemaFactory factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
        Validator validator = factory.newSchema(new StreamSource(new StringReader(SCHEMA))).newValidator();
        validator.validate(new StreamSource(new StringReader("<n>7</n>")));
        try {
            validator.validate(new StreamSource(new StringReader("<n>seven</n>")));
        } catch (SAXException invalid) {
            System.out.println(invalid.getMessage());
        }
    }
}

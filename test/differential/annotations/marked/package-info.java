@Owner("toolmakers")
package marked;
